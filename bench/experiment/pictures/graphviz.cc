#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/pictures/child.h>
#include <lockstep/bench/experiment/pictures/graphviz.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::experiment {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

File NamelessFile() {
  File file(std::tmpfile(), std::fclose);
  if (!file) FailLimit("a picture cannot make a temporary file");
  return file;
}

void RunGraphviz(const char* program, int in, int out) {
  constexpr int kNotFound = 127;
  const pid_t child = ForkBoundChild();
  if (child == 0) {
    // Out of Ctrl-C's reach, so that we never take that for a failed layout.
    setpgid(0, 0);
    dup2(in, STDIN_FILENO);
    dup2(out, STDOUT_FILENO);
    execlp(program, program, "-Tplain", "-q", nullptr);
    _exit(kNotFound);
  }
  const int status = AwaitChild(child);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kNotFound) {
    FailInput(absl::StrCat(
        "a picture needs Graphviz for this graph, but cannot run '", program,
        "'; install the package graphviz"));
  }
}

// Graphviz sees indices only, so no label can be taken for its syntax. Its
// default way to pack takes minutes for a thousand components.
std::string DotText(const Graph& graph) {
  std::string dot =
      "graph{overlap=true;pack=true;packmode=array;node[shape=point];\n";
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    absl::StrAppend(&dot, node, "\n");
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) absl::StrAppend(&dot, neighbor, "--", node, "\n");
    }
  }
  return dot + "}\n";
}

}  // namespace

std::vector<Point> GraphvizPoints(const Graph& graph) {
  const File in = NamelessFile();
  const File out = NamelessFile();
  if (std::fputs(DotText(graph).c_str(), in.get()) < 0 ||
      std::fflush(in.get()) != 0) {
    FailLimit("a picture cannot write a temporary file");
  }
  std::rewind(in.get());
  RunGraphviz(graph.nodes() <= 500 ? "neato" : "sfdp", fileno(in.get()),
              fileno(out.get()));
  std::rewind(out.get());

  std::vector<Point> points(graph.nodes());
  NodeIndex placed = 0;
  for (char line[256]; std::fgets(line, sizeof(line), out.get()) != nullptr;) {
    NodeIndex node = 0;
    Point point{};
    if (std::sscanf(line, "node %u %lf %lf", &node, &point.x, &point.y) == 3 &&
        node < graph.nodes()) {
      points[node] = point;
      ++placed;
    }
  }
  if (placed != graph.nodes()) FailLimit("Graphviz could not place the nodes");
  return points;
}

}  // namespace lockstep::experiment
