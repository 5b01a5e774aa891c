#include <filesystem>
#include <utility>

#include <absl/strings/str_join.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/io/edge_list.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/sniff.h>

namespace lockstep {
namespace {

constexpr FormatInfo kEdgeList = {
    "edgelist",
    "two labels a line, separated by spaces or tabs; # and % start comments"};

void CheckFormat(const std::string& format) {
  std::vector<std::string> names;
  for (const FormatInfo& info : Formats()) {
    if (info.name == format) return;
    names.emplace_back(info.name);
  }
  FailInput("unknown format " + Quoted(format) +
            "; the formats are: " + absl::StrJoin(names, ", "));
}

bool IsMissing(const std::string& path) {
  std::error_code ignored;
  return path != "-" && std::filesystem::status(path, ignored).type() ==
                            std::filesystem::file_type::not_found;
}

LoadedGraph ReadFile(const std::string& path, const LoadOptions& options) {
  TextInput input(OpenSource(path));
  RequirePlainText(input);
  if (options.format.empty()) RequireEdgeList(input);
  BuiltGraph built = ReadEdgeList(input);
  return {std::move(built.graph), std::string(kEdgeList.name),
          built.dropped_loops, built.dropped_repeats};
}

}  // namespace

std::span<const FormatInfo> Formats() { return {&kEdgeList, 1}; }

absl::StatusOr<LoadedGraph> LoadGraph(const std::string& source,
                                      const LoadOptions& options) {
  return Guarded([&]() -> absl::StatusOr<LoadedGraph> {
    if (!options.format.empty()) CheckFormat(options.format);
    if (!IsMissing(source)) return ReadFile(source, options);
    if (!IsGeneratorSpec(source)) {
      FailInput("there is no file or generator " + Quoted(source) +
                SuggestGenerator(source));
    }
    absl::StatusOr<Graph> graph = Generate(source);
    if (!graph.ok()) return graph.status();
    return LoadedGraph{std::move(*graph), "generator"};
  });
}

}  // namespace lockstep
