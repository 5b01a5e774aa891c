#include <array>
#include <sstream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <doctest/doctest.h>

#include <lockstep/engine/graph/components.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"
#include "tests/fuzz/readers.h"
#include "tests/support/graphs.h"
#include "tests/support/real_graphs.h"

namespace lockstep::testing {
namespace {

struct SampleFile {
  const char* name;
  const char* format;
  std::string_view outline = "1-2 1-3 2-3 3-4 5";
};

constexpr auto kSampleFiles = std::to_array<SampleFile>({
    {"paw.mtx", "mtx"},
    {"paw.graph", "metis"},
    {"weighted.graph", "metis"},
    {"paw.col", "dimacs"},
    {"roads.gr", "dimacs9"},
    {"pace.gr", "pace"},
    {"paw.net", "pajek"},
    {"matrix.net", "pajek"},
    {"paw.gml", "gml"},
    {"paw.graphml", "graphml"},
    {"paw.g6", "graph6", "0-1 0-2 1-2 2-3 4"},
    {"paw.s6", "sparse6", "0-1 0-2 1-2 2-3 4"},
    {"paw.gexf", "gexf"},
    {"paw.json", "json"},
    {"paw.rb", "rb"},
    {"paw.adj", "ligra", "0-1 0-2 1-2 2-3 4"},
    {"paw.adjlist", "adjlist"},
    {"colons.txt", "adjlist"},
    {"multiline.txt", "multiline-adjlist"},
    {"paw.sif", "sif"},
    {"dense.csv", "matrix"},
    {"dense.txt", "matrix", "0-1 0-2 1-2 2-3 4"},
    {"index.txt", "edge-index", "1-2 1-3 2-3 3-4"},
    {"snap.txt", "snap", "1-2 1-3 2-3 3-4"},
    {"out.paw", "konect", "1-2 1-3 2-3 3-4"},
    {"paw.csv", "csv", "1-2 1-3 2-3 3-4"},
});

std::string OutlineOf(const std::string& bytes, const std::string& name = "g") {
  return Outline(LoadGraphFromBytes(name, bytes));
}

TEST_CASE("each format is recognised by its content, whatever its name") {
  for (const SampleFile& sample : kSampleFiles) {
    const std::string bytes = SampleBytes(sample.name);
    for (const std::string name :
         {sample.name, "g", "g.txt", "g.gr", "g.edges"}) {
      CAPTURE(name);
      const auto loaded = LoadGraphFromBytes(name, bytes);
      REQUIRE(Outline(loaded) == sample.outline);
      CHECK(loaded->format == sample.format);
      CHECK(loaded->warnings.empty());
    }
    CHECK(Outline(LoadGraphFromBytes("g", bytes, {.format = sample.format})) ==
          sample.outline);
  }
}

TEST_CASE("each format reads the same however it was saved") {
  for (const SampleFile& sample : kSampleFiles) {
    const std::string clean = SampleBytes(sample.name);
    const std::string format = sample.format;
    const auto lines_end = [&](const char* end) {
      return absl::StrReplaceAll(clean, {{"\n", end}});
    };
    std::string utf16 = "\xff\xfe";
    for (const char c : clean) utf16 += {c, '\0'};
    std::vector<std::string> variants = {
        "\xef\xbb\xbf" + clean, utf16,
        lines_end("\r\n"),      lines_end("\r"),
        lines_end("\n\n"),      lines_end(" \t\n  "),
        "\n\n" + clean,         clean.substr(0, clean.size() - 1)};
    if (!format.ends_with('6') && format != "graphml" && format != "gexf" &&
        format != "json") {
      variants.push_back(absl::AsciiStrToUpper(clean));
      if (format != "snap" && format != "konect" && format != "sif")
        variants.push_back("My small graph\n" + clean);
    }
    for (const std::string& variant : variants) {
      CAPTURE(variant);
      CHECK(OutlineOf(variant, sample.name) == sample.outline);
    }
  }
}

TEST_CASE("Matrix Market of every field and symmetry") {
  for (const auto& [field, value] : {std::pair("pattern", ""),
                                     {"integer", " 0"},
                                     {"real", " -1.5"},
                                     {"complex", " 1 2"}}) {
    for (const char* symmetry :
         {"general", "symmetric", "skew-symmetric", "hermitian"}) {
      std::ostringstream text;
      text << "%MatrixMarket matrix coordinate " << field << ' ' << symmetry
           << "\n3 3 2\n2.0 1" << value << "\n3e+00 2" << value << '\n';
      CHECK(OutlineOf(text.str()) == "1-2 2-3");
    }
  }
  CHECK(OutlineOf("3 3 1\n1 2\n", "g.mtx") == "1-2 3");
}

TEST_CASE("METIS with every fmt and ncon, and with blank lines added or lost") {
  CHECK(OutlineOf("3 2 1\n2 5\n1 5 3 6\n2 6\n") == "1-2 2-3");
  CHECK(OutlineOf("3 2 010\n3 2\n3 1 3\n3 2\n") == "1-2 2-3");
  CHECK(OutlineOf("3 2 100\n3 2\n3 1 3\n3 2\n") == "1-2 2-3");
  CHECK(OutlineOf("3 2 10 3\n1 1 1 2\n1 1 1 1 3\n1 1 1 2\n") == "1-2 2-3");
  for (const char* text : {"5 3\n3 5\n\n1 5\n\n1 3\n", "5 3\n3 5\n1 5\n1 3\n",
                           "5 3\n\n3 5\n\n\n\n1 5\n\n1 3\n"}) {
    CHECK(OutlineOf(text) == "1-3 1-5 2 3-5 4");
  }
}

TEST_CASE("sparse6's padding adds no edge") {
  CHECK(OutlineOf(":Fa@x^\n") == "0-1 0-2 1-2 3 4 5-6");
}

TEST_CASE("edge lists are not taken for METIS or DIMACS") {
  CHECK(OutlineOf("3 1\n2 3\n") == "1-3 2-3");
  CHECK(OutlineOf("5 0\n") == "0-5");
  CHECK(OutlineOf("4 3\n3 2\n2 1\n", "g.graph") == "1-2 2-3 3-4");
  CHECK(OutlineOf("p q\ne p\nc e\n") == "c-e e-p p-q");
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Rng rng(seed);
    auto edges = EdgesOf(RandomGraph(rng, 60));
    if (edges.size() < 5) continue;
    if (seed % 2 == 0) std::shuffle(edges.begin(), edges.end(), rng);
    std::ostringstream text;
    for (const Edge edge : edges) {
      text << edge.b + 1 << ' ' << edge.a + 1
           << (seed % 3 == 0 ? " 1\n" : "\n");
    }
    CAPTURE(text.str());
    REQUIRE(LoadGraphFromBytes("g", text.str()).value().graph.edges() ==
            edges.size());
  }
}

TEST_CASE("only the first of several graphs is read, with a warning") {
  for (const char* name : {"paw.g6", "paw.s6", "paw.gml", "paw.net"}) {
    const auto loaded =
        LoadGraphFromBytes("g", SampleBytes(name) + SampleBytes(name));
    REQUIRE(Outline(loaded) == OutlineOf(SampleBytes(name)));
    CHECK(loaded->dropped_repeats == 0);
    CHECK(loaded->warnings.at(0).ends_with(
        "holds 2 graphs; only the first is read"));
  }
}

TEST_CASE("loops and repeats are counted as dropped") {
  const auto matrix = LoadGraphFromBytes("g", SampleBytes("paw.mtx")).value();
  CHECK(matrix.dropped_loops == 1);
  CHECK(matrix.dropped_repeats == 1);
  CHECK(LoadGraphFromBytes("g", SampleBytes("paw.gml"))->dropped_loops == 0);
  CHECK(LoadGraphFromBytes("g", SampleBytes("paw.graph"))->dropped_repeats ==
        0);
}

TEST_CASE("damaged files are refused with the line and the cause") {
  const std::string banner =
      "%%MatrixMarket matrix coordinate pattern general\n";
  std::string nested_xml = "<graphml><graph>";
  for (int i = 0; i < 300; ++i) nested_xml += "<graph>";
  for (int i = 0; i <= 300; ++i) nested_xml += "</graph>";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {banner + "3 3 3\n1 2\n2 3\n",
       "line 4: the header declares 3 entries, but the file has 2"},
      {banner + "3 3 1\n1 2\n2 3\n", "declares 1 entries, but the file has 2"},
      {banner + "3 4 1\n1 2\n", "line 2: the matrix is 3 x 4"},
      {banner + "3 3 1\n1 4\n", "line 3: node 4 is out of range"},
      {banner + "3 3 1\n0 1\n", "line 3: node 0 is out of range"},
      {banner + "3 3 1\n1\n", "line 3: the edge's second endpoint is missing"},
      {banner + "1 2\n2 3\n", "line 2: the size line"},
      {banner + "1000000000000 1000000000000 1\n1 2\n",
       "declares 1000000000000 nodes"},
      {"%%MatrixMarket matrix array real general\n2 2\n1\n", "dense array"},
      {"6 7\n2 3\n1 3 4\n1 2 4\n2 3 5\n",
       "declares 7 edges, but the rows hold 5"},
      {"6 7\n2 3\n1 3 4\n1 2 4\n2 3 5\n4 9\n",
       "line 6: node 9 is out of range"},
      {"p tw 4 3\n1 2\n2 3\n",
       "line 3: the header declares 3 edges, but the file has 2"},
      {"p edge 4 3\ne 1 2\ne 2 3\n", "may be cut short"},
      {"p edge 1e12 1\ne 1 2\n",
       "line 1: the header declares 1000000000000 nodes"},
      {"p cnf 4 1\n1 -2 0\n", "not a plain graph"},
      {"*Vertices 2\n*Edges\n1 3\n", "line 3: node 3 is out of range"},
      {"*Vertices 2\n*Matrix\n0 1\n1\n", "too few entries"},
      {"graph [\nnode [ id 1 ]\nedge [ source 1",
       "line 3: the file ends inside a list"},
      {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
       "line 3: an edge names the node '2'"},
      {"graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes have the id '1'"},
      {"graph [ node [ id 1 ] edge [ source 1 ] ]",
       "both a source and a target"},
      {"graph [ a " + std::string(300, '['), "nested more than 256 deep"},
      {nested_xml + "</graphml>", "nested more than 256 deep"},
      {"<graphml>\n<graph>\n<node id='1'/>",
       "line 3: the XML is damaged or cut short"},
      {"<graphml></graphml>", "no <graph>"},
      {"<!DOCTYPE g [<!ENTITY a 'bb'>]><graphml><graph><node "
       "id='&a;'/></graph></graphml>",
       "declares entities"},
      {">>graph6<<Dx\n", "wrong length"},
      {":~~~~~~~~\n", "the limit is"},
      {"<!DOCTYPE html>\n<html>\np edge 2 1\n", "HTML"},
      {"<?xml version='1.0'?>\n<sbml a b>", "not GraphML"},
      {"{\"a\": 1, \"b\": 2}", "JSON"},
      {"graph {\na -- b\n}\n", "DOT"},
  };
  for (const auto& [text, cause] : cases) {
    CheckRefused(LoadGraphFromBytes("g", text).status(), cause);
  }
  CheckRefused(LoadGraphFromBytes("g.graph", "3 2\n2\n1 3\n1\n").status(),
               "not symmetric");
  CheckRefused(
      LoadGraphFromBytes("g", SampleBytes("paw.mtx"), {.columns = "1,2"})
          .status(),
      "--columns is for edge lists");
}

TEST_CASE("a GML, GraphML, GEXF or JSON file that is cut anywhere is refused") {
  for (const std::string name :
       {"paw.gml", "paw.graphml", "paw.gexf", "paw.json"}) {
    const std::string whole = SampleBytes(name);
    for (size_t size = 60; size + 1 < whole.size(); ++size) {
      CAPTURE(whole.substr(0, size));
      REQUIRE_FALSE(LoadGraphFromBytes(name, whole.substr(0, size)).ok());
    }
  }
}

TEST_CASE("samples with random damage give a valid graph or a refusal") {
  Rng rng(1);
  for (const SampleFile& sample : kSampleFiles) {
    for (int trial = 0; trial < 60; ++trial) {
      std::string bytes = SampleBytes(sample.name);
      bytes[rng() % bytes.size()] = bytes[rng() % bytes.size()];
      bytes.erase(rng() % bytes.size(), rng() % 4);
      CAPTURE(bytes);
      REQUIRE(FaultOnReading(bytes).empty());
    }
  }
}

TEST_CASE("every real file loads with the counts in its manifest" *
          NeedsRealGraphs()) {
  const auto manifest = RealGraph("manifest.tsv");
  if (!manifest) return;
  std::ifstream rows(*manifest);
  std::string row;
  std::getline(rows, row);
  while (std::getline(rows, row)) {
    CAPTURE(row);
    std::string name;
    std::string format;
    std::array<uint64_t, 4> counts = {};
    std::istringstream(row) >> name >> format >> counts[0] >> counts[1] >>
        counts[2] >> counts[3];
    const auto loaded = LoadGraph(manifest->parent_path() / name);
    REQUIRE(loaded.status().ToString() == "OK");
    const Graph& graph = loaded->graph;
    CHECK(counts == std::array<uint64_t, 4>{graph.nodes(), graph.edges(),
                                            graph.max_degree(),
                                            *CountComponents(graph)});
    // Of several graphs, and of names.
    CHECK(loaded->warnings.size() ==
          (format == "graph6" || format == "pajek" ? 1 : 0));
  }
}

TEST_CASE("real files that are damaged are refused" * NeedsRealGraphs()) {
  for (const auto& [name, cause] :
       {std::pair("ca-GrQc-truncated.txt.gz", "cut short"),
        {"lp_afiro_structure.mtx", "27 x 51"},
        {"huck.col", "'p KIND NODES EDGES' is missing"}}) {
    if (const auto path = RealGraph(std::string("odd/") + name)) {
      CheckRefused(LoadGraph(*path).status(), cause);
    }
  }
}

}  // namespace
}  // namespace lockstep::testing
