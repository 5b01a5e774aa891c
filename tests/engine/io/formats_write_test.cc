#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <set>

#include <doctest/doctest.h>

#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/io.h>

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

// From one to three pieces, each of which means something to some reader.
std::string AwkwardLabel(Rng& rng) {
  constexpr std::array kPieces = {"a",      "1",         "1.0",
                                  " ",      "\t",        "\"",
                                  ",",      ";",         "#",
                                  "%",      "<",         "&",
                                  "\\",     "é",         "p",
                                  "e",      "graph",     "[",
                                  "{",      "*Vertices", "Source",
                                  "target", "<html",     "sep=",
                                  "-",      ":",         "e5",
                                  "0",      "NA",        "Target",
                                  "(",      ")",         "->",
                                  "|",      "=",         "node",
                                  "\x7f",   "\xc2\x9b",  "\xef\xbb\xbf",
                                  "]",      "'",         "TRUE",
                                  "# "};
  std::string label;
  for (uint64_t i = rng() % 3; i < 3; ++i)
    label += kPieces[rng() % kPieces.size()];
  return label;
}

TEST_CASE("what is written reads back the same, in every format") {
  const Folder folder;
  const auto written = [&](const auto& write) {
    OutputFile file = OutputFile::Open(folder.Path("out")).value();
    REQUIRE(write(file).ok());
    REQUIRE(file.Commit().ok());
    return folder.Read("out");
  };
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Rng rng(seed);
    const Graph shape = RandomGraph(rng, 8);
    if (shape.edges() == 0) continue;
    std::set<std::string> texts;
    while (texts.size() < shape.nodes())
      texts.insert(seed % 4 == 0 ? std::to_string(rng() % 10)
                                 : AwkwardLabel(rng));
    const Graph graph = Relabelled(shape, {texts.begin(), texts.end()});
    const Labels& labels = graph.labels();
    for (const FormatInfo& format : Formats()) {
      if (!format.readable || !format.writable) continue;
      const std::string bytes = written([&](OutputFile& file) {
        return WriteGraph(graph, format.name, file);
      });
      CAPTURE(bytes);
      const auto back = LoadGraphFromBytes("g", bytes);
      REQUIRE(back.status().ToString() == "OK");
      REQUIRE(Same(back->graph.offsets(), graph.offsets()));
      REQUIRE(Same(back->graph.targets(), graph.targets()));
      if (format.name == "mtx" || format.name == "metis") continue;
      for (NodeIndex node = 0; node < graph.nodes(); ++node)
        REQUIRE(back->graph.labels().Text(node) == labels.Text(node));
    }

    const Output set = {.set = RandomSet(rng, graph.nodes(), 0.6)};
    const std::string list = written(
        [&](OutputFile& file) { return WriteOutput(set, labels, file); });
    CAPTURE(list);
    REQUIRE(ReadNodeSet(folder.Path("out"), labels).value() == set.set);

    std::vector<uint32_t> others;
    for (NodeIndex node = 0; node < graph.nodes(); ++node)
      others.push_back(graph.neighbors(node)[0]);
    Output table;
    table.columns.push_back(
        {"other", Column::Kind::kNode, Buffer<uint32_t>::CopyOf(others)});
    const std::string rows = written(
        [&](OutputFile& file) { return WriteOutput(table, labels, file); });
    CAPTURE(rows);
    const InputColumn other = {.name = "other", .kind = InputColumn::Kind::kId};
    const auto back = ParseNodeTable("t", rows, labels, {&other, 1});
    REQUIRE(back.status().ToString() == "OK");
    REQUIRE(std::ranges::equal(
        std::get<std::vector<uint64_t>>(back->columns[0]), others));
  }
}

TEST_CASE("a label that could not read back is refused") {
  const Folder folder;
  for (const std::string label : {"", "a\nb", "\x1b[2J", "caf\xe9"}) {
    const Graph graph = Relabelled(Generated("path:2"), {label, "z"});
    OutputFile file = OutputFile::Open(folder.Path("out")).value();
    for (const char* format : {"edgelist", "csv", "tsv", "graphml", "dot"})
      CheckRefused(WriteGraph(graph, format, file).status(), "cannot write");
    CheckRefused(WriteOutput({.set = NodeSet::All(2)}, graph.labels(), file),
                 "cannot write");
  }
}

TEST_CASE("a label that a spreadsheet would run is kept, with a warning") {
  const Graph graph = Relabelled(Generated("path:2"), {"-1.5", "=1+1"});
  const Converted table = ConvertTo(graph, "g.csv");
  CHECK(table.bytes == "Source,Target\n-1.5,=1+1\n");
  CHECK(table.warnings.at(0).find("'=1+1'") != std::string::npos);
  CHECK(ConvertTo(graph, "g.txt").warnings.empty());
  CHECK(OutputWarnings({.set = SetOf(2, {1})}, graph.labels(), "s.csv") ==
        table.warnings);
  CHECK(
      OutputWarnings({.set = SetOf(2, {0})}, graph.labels(), "s.csv").empty());
}

TEST_CASE("a terminal is sent no control character") {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0));
  std::array<char, 64> text = {};
  REQUIRE(ptsname_r(terminal, text.data(), text.size()) == 0);
  OutputFile file = OutputFile::Open(text.data()).value();
  file.Write("é\xc2\x9b\t\x1b");
  file.Flush();
  const ssize_t size = read(terminal, text.data(), text.size());
  close(terminal);
  REQUIRE(size > 0);
  CHECK(std::string(text.data(), size) == "é\\xc2\\x9b\t\\x1b");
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
