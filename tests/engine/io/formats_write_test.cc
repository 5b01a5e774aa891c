#include <array>
#include <set>

#include <doctest/doctest.h>

#include <lockstep/engine/io/edges/labeled_edges.h>
#include <lockstep/engine/io/write.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"
#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

struct Converted {
  std::string bytes;
  std::vector<std::string> warnings;
};

Converted ConvertTo(const Graph& graph, const std::string& name) {
  const Folder folder;
  OutputFile file = OutputFile::Open(folder.Path(name)).value();
  auto warnings = WriteGraph(graph, "", file).value();
  REQUIRE(file.Commit().ok());
  return {folder.Read(name), std::move(warnings)};
}

template <class T>
bool Same(std::span<T> a, std::span<T> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}

Graph Relabelled(const Graph& graph, const std::vector<std::string>& labels) {
  LabeledEdges edges(1);
  for (const Edge edge : EdgesOf(graph))
    edges.Add(0, labels[edge.a], labels[edge.b]);
  return std::move(edges).Build().graph;
}

TEST_CASE("random graphs read back from the formats that number their nodes") {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, seed % 2 == 0 ? 6 : 200);
    for (const std::string name : {"g.mtx", "g.graph", "g.graphml"}) {
      const Converted file = ConvertTo(graph, name);
      CAPTURE(file.bytes);
      const auto back = LoadGraphFromBytes("no hint", file.bytes);
      REQUIRE(back.status().ToString() == "OK");
      REQUIRE(back->graph.nodes() == graph.nodes());
      REQUIRE(Same(back->graph.offsets(), graph.offsets()));
      REQUIRE(Same(back->graph.targets(), graph.targets()));
      // The labels started at 0, and now need no change.
      CHECK(file.warnings.size() == (name == "g.graphml" ? 0 : 1));
      CHECK(ConvertTo(back->graph, name).warnings.empty());
    }
  }
}

TEST_CASE("METIS is recognised when its first row is very long") {
  const Converted star = ConvertTo(Generated("star:60000"), "g.graph");
  CHECK(LoadGraphFromBytes("g", star.bytes).value().graph.max_degree() ==
        59999);
}

TEST_CASE("awkward labels read back from the formats that keep labels") {
  constexpr std::array kPieces = {
      "a", "1",         "1.0",    " ",      "\t",    "\"",   ",", ";",     "#",
      "%", "<",         "&",      "\\",     "é",     "p",    "e", "graph", "[",
      "{", "*Vertices", "Source", "target", "<html", "sep=", "-", ":",     "e5",
      "0", "NA",        "Target", "(",      ")",     "->"};
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Rng rng(seed);
    const Graph shape = RandomGraph(rng, 8);
    if (shape.edges() == 0) continue;
    std::set<std::string> labels;
    while (labels.size() < shape.nodes()) {
      std::string label;
      for (uint64_t i = rng() % 3; i < 3; ++i)
        label += kPieces[rng() % kPieces.size()];
      labels.insert(label);
    }
    LoadedGraph original = {Relabelled(shape, {labels.begin(), labels.end()})};
    std::vector<std::pair<std::string, std::string>> files;
    for (const std::string name : {"g.txt", "g.csv", "g.tsv", "g.graphml"}) {
      files.emplace_back(name, ConvertTo(original.graph, name).bytes);
    }
    const std::string expected = Outline(std::move(original));
    for (const auto& file : files) {
      CAPTURE(file.second);
      REQUIRE(Outline(LoadGraphFromBytes(file.first, file.second)) == expected);
    }
  }
}

TEST_CASE("DOT keeps labels as text, and isolated nodes") {
  const auto dot = [](const std::vector<std::string>& labels) {
    return ConvertTo(Relabelled(Generated("path:2"), labels), "g.dot");
  };
  CHECK(dot({"AT&T", "a\"; x"}).bytes ==
        "graph {\n  \"AT&T\" -- \"a\\\"; x\";\n}\n");
  CHECK(dot({"a\\n", "b&lt;"}).bytes == R"(graph {
  "a\n" [label="a\\n"];
  "a\n" -- "b&lt;";
  "b&lt;" [label="b&amp;lt;"];
}
)");
  const Converted unspellable = dot({"a\\", "a\\\\"});
  CHECK(unspellable.warnings.size() == 1);
  CHECK(unspellable.bytes.find("\"a\\\\\n0\" -- \"a\\\\\";") !=
        std::string::npos);

  CHECK(ConvertTo(FromEdges(1, {}), "g.gv").bytes == "graph {\n  \"0\";\n}\n");
}

TEST_CASE("a name that asks for another format is refused") {
  const Folder folder;
  for (const char* name : {"g.gml", "g.txt.gz", "g.json"}) {
    OutputFile file = OutputFile::Open(folder.Path(name)).value();
    CheckRefused(WriteGraph(Graph(), "", file).status(), "cannot write");
  }
}

}  // namespace
}  // namespace lockstep::testing
