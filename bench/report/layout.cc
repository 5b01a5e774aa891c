#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <cstdio>
#include <memory>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/report/layout.h>
#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/families/spec.h>

namespace lockstep::report {
namespace {

constexpr NodeIndex kMostPlacedNodes = 1 << 21;
constexpr NodeIndex kMostGraphvizNodes = 10'000;
constexpr uint64_t kMostGraphvizEdges = 50'000;

// The last two sides make a slice, and the slices stand in rows.
Placement PlaceLattice(const std::vector<NodeIndex>& sides, NodeIndex nodes) {
  const uint64_t width = sides.back();
  const uint64_t height = sides.size() > 1 ? sides[sides.size() - 2] : 1;
  const uint64_t slices = nodes / (width * height);
  const auto across =
      static_cast<uint64_t>(std::ceil(std::sqrt(static_cast<double>(slices))));
  Placement placement = {.tiles = true};
  for (NodeIndex node = 0; node < nodes; ++node) {
    const uint64_t slice = node / (width * height);
    const uint64_t x = slice % across * (width + 1) + node % width;
    const uint64_t y = slice / across * (height + 1) + node / width % height;
    placement.points.push_back(
        {static_cast<double>(x), static_cast<double>(y)});
  }
  return placement;
}

Placement PlaceGeometric(uint64_t seed, NodeIndex nodes) {
  const double side = std::sqrt(nodes);
  Placement placement;
  for (NodeIndex node = 0; node < nodes; ++node) {
    const Point point = GeometricPoint(seed, node);
    placement.points.push_back({side * point.x, side * point.y});
  }
  return placement;
}

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

File NamelessFile() {
  File file(std::tmpfile(), std::fclose);
  if (!file) FailLimit("--draw cannot make a temporary file");
  return file;
}

void RunGraphviz(const char* program, std::FILE* in, std::FILE* out) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
  std::string words[] = {program, "-Tplain", "-q"};
  char* arguments[] = {words[0].data(), words[1].data(), words[2].data(),
                       nullptr};
  // It must not inherit our blocked signals, or Ctrl-C would leave it running.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program, &actions, &attributes, arguments, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    FailInput(
        absl::StrCat("--draw needs Graphviz for this graph, but cannot "
                     "run '",
                     program, "'; install the package graphviz"));
  }
  int status = 0;
  waitpid(child, &status, 0);
}

// Graphviz sees indices only, so no label can be taken for its syntax.
Placement PlaceByGraphviz(const Graph& graph) {
  std::string dot = "graph{overlap=true;pack=true;node[shape=point];\n";
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    absl::StrAppend(&dot, node, "\n");
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) absl::StrAppend(&dot, neighbor, "--", node, "\n");
    }
  }
  const File in = NamelessFile();
  const File out = NamelessFile();
  if (std::fputs((dot + "}\n").c_str(), in.get()) < 0 ||
      std::fflush(in.get()) != 0) {
    FailLimit("--draw cannot write a temporary file");
  }
  std::rewind(in.get());
  RunGraphviz(graph.nodes() <= 500 ? "neato" : "sfdp", in.get(), out.get());
  std::rewind(out.get());

  Placement placement = {std::vector<Point>(graph.nodes())};
  NodeIndex placed = 0;
  double extent = 1e-9;
  for (char line[256]; std::fgets(line, sizeof(line), out.get()) != nullptr;) {
    NodeIndex node = 0;
    Point point{};
    if (std::sscanf(line, "node %u %lf %lf", &node, &point.x, &point.y) == 3 &&
        node < graph.nodes()) {
      placement.points[node] = point;
      extent = std::max({extent, point.x, point.y});
      ++placed;
    }
  }
  if (placed != graph.nodes()) FailLimit("Graphviz could not place the nodes");
  const double scale = 2 * std::sqrt(graph.nodes()) / extent;
  for (Point& point : placement.points) {
    point = {scale * point.x, scale * point.y};
  }
  return placement;
}

}  // namespace

Placement Place(const std::string& source, const LoadedGraph& loaded) {
  const Graph& graph = loaded.graph;
  for (const GeneratorInfo& generator : Generators()) {
    if (loaded.format != "generator" || graph.nodes() > kMostPlacedNodes ||
        source.substr(0, source.find(':')) != generator.name) {
      continue;
    }
    const Spec spec(source, generator);
    if (generator.name == "grid" || generator.name == "torus") {
      return PlaceLattice(spec.Sides(), graph.nodes());
    }
    if (generator.name == "geometric") {
      return PlaceGeometric(spec.Seed(), graph.nodes());
    }
  }
  if (graph.nodes() > kMostGraphvizNodes ||
      graph.edges() > kMostGraphvizEdges) {
    FailLimit(absl::StrCat(
        "--draw takes grids, tori and geometric graphs of up to ",
        kMostPlacedNodes, " nodes, and other graphs of up to ",
        kMostGraphvizNodes, " nodes and ", kMostGraphvizEdges, " edges"));
  }
  return PlaceByGraphviz(graph);
}

}  // namespace lockstep::report
