// The contenders that read a file.

#include <cstdio>
#include <map>
#include <memory>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/peers/contenders.h>
#include <lockstep/bench/peers/timed.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/text/output_file.h>

namespace lockstep::suite {
namespace {

// The path of the graph as an edge list, in a file that vanishes with the
// process. Child processes inherit it.
std::string EdgeListOf(const Graph& graph, const std::string& prefix = "") {
  static std::map<std::pair<const Graph*, std::string>, std::string> paths;
  std::string& path = paths[{&graph, prefix}];
  if (path.empty()) {
    std::FILE* nameless = std::tmpfile();
    if (nameless == nullptr) FailLimit("cannot make a temporary file");
    path = absl::StrCat("/proc/self/fd/", fileno(nameless));
    OutputFile file = Require(OutputFile::Open(path));
    for (NodeIndex a = 0; a < graph.nodes(); ++a) {
      for (const NodeIndex b : graph.neighbors(a)) {
        if (a < b) file.Write(absl::StrCat(prefix, a, "\t", prefix, b, "\n"));
      }
    }
    Require(file.Commit());
  }
  return path;
}

uint64_t CountWords(const std::string& path) {
  std::FILE* output = popen(("LC_ALL=C wc -w " + path).c_str(), "r");
  if (output == nullptr) FailLimit("cannot run wc");
  std::string text(100, '\0');
  text.resize(std::fread(text.data(), 1, text.size(), output));
  pclose(output);
  return std::strtoull(text.c_str(), nullptr, 10);
}

auto ExpectCount(uint64_t expected) {
  return [expected](uint64_t count) {
    return Verdict{
        .failure = count == expected
                       ? ""
                       : absl::StrCat("counted ", count, ", not ", expected)};
  };
}

}  // namespace

Contender EdgeListLoader(const std::string& prefix) {
  return {"load-edge-list" + (prefix.empty() ? "" : "/prefix:" + prefix),
          [prefix](const Graph& graph) {
            return Timed(
                [path = EdgeListOf(graph, prefix)] {
                  return Require(LoadGraph(path)).graph.arcs();
                },
                ExpectCount(graph.arcs()));
          }};
}

Contender WordCount() {
  return {"wc", [](const Graph& graph) {
            return Timed(
                [path = EdgeListOf(graph)] { return CountWords(path); },
                ExpectCount(graph.arcs()));
          }};
}

}  // namespace lockstep::suite
