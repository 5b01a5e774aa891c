// Weights in files, and the table of inputs.
#include <array>
#include <cmath>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/io.h>

namespace lockstep {
namespace {

// "a-b:1 ..." for each edge, or the error.
std::string WeightsIn(const std::string& name, const std::string& text,
                      const LoadOptions& options) {
  const auto loaded = LoadGraphFromBytes(name, text, options);
  if (!loaded.ok()) return std::string(loaded.status().message());
  const Graph& graph = loaded->graph;
  const Buffer<double>& weights = loaded->weights.value();
  std::string list;
  for (NodeIndex a = 0; a < graph.nodes(); ++a) {
    for (const NodeIndex b : graph.neighbors(a)) {
      CHECK(weights[FindArc(graph, a, b)] == weights[FindArc(graph, b, a)]);
      if (a > b) continue;
      absl::StrAppend(&list, graph.labels().Text(a), "-",
                      graph.labels().Text(b), ":",
                      weights[FindArc(graph, a, b)], " ");
    }
  }
  return list;
}

const std::string kXmlNodes = R"(<node id="1"/><node id="2"/><node id="3"/>)";

TEST_CASE("every format with weights gives the same ones") {
  const std::array<std::string, 3> files[] = {
      {"g.txt", "3 2 7\n1 2 2.5\n", "3"},
      {"g.txt", "3 2 7\n1 2 2.5\n2 1 4\n3 3 1\n", "auto"},
      {"g.txt", "1 2 {'km': 1, 'weight': 2.5}\n2 3 {'weight': 7}\n", "auto"},
      {"g.txt",
       "1 2 {'weight': np.float64(2.5)}\n2 3 {'weight': np.int64(7)}\n",
       "auto"},
      {"g.csv", "from;to;weight\n1;2;2,5\n2;3;7\n", "auto"},
      {"g.csv", ";1;2;3\n1;0;2,5;0\n2;2,5;0;7\n3;0;7;0\n", "auto"},
      {"g.json",
       R"({"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2, "value": 2.5},
           {"value": 7, "source": 2, "target": 3}]})",
       "auto"},
      {"g.gexf",
       R"(<gexf><graph><attributes class="edge"><attribute id="0" title="value"><default>7</default></attribute></attributes><nodes>)" +
           kXmlNodes +
           R"(</nodes><edges><edge source="1" target="2"><attvalues><attvalue for="0" value="2.5"/><attvalue for="0" value="9"/></attvalues></edge><edge source="2" target="3"/></edges></graph></gexf>)",
       "auto"},
      {"g.csv", "Cost,source,target,weight\n2.5,1,2,0\n\"7\",2,3,0\n", "cost"},
      {"g.csv", "source,target,year,Weight\n1,2,1999,2.5\n2,3,2000,7\n",
       "auto"},
      {"g.mtx",
       "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 "
       "7e0\n",
       "auto"},
      {"g.graph", "3 2 11\n9 2 2.5\n9 1 2.5 3 7\n9 2 7\n", "auto"},
      {"g.gr", "p sp 3 3\na 1 2 2.5\na 2 3 8\na 3 2 7\n", "auto"},
      {"g.net", "*Vertices 3\n*Edges\n1 2 2.5 c Blue\n2 3 7\n", "auto"},
      {"g.net", "*Vertices 3\n*Matrix\n0 2.5 0\n2.5 0 7\n0 7 0\n", "auto"},
      {"g.gml",
       "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 "
       "target 2 value 2.5 ] edge [ value 7 source 3 target 2 ] ]",
       "auto"},
      {"g.graphml",
       R"(<graphml><key id="d" for="edge" attr.name="km"><default>7</default></key><graph>)" +
           kXmlNodes +
           R"(<edge source="1" target="2"><data key="d">2.5</data></edge><edge source="2" target="3"/></graph></graphml>)",
       "km"},
      {"g.gexf",
       "<gexf><graph><nodes>" + kXmlNodes +
           R"(</nodes><edges><edge source="1" target="2" weight="2.5"/><edge source="2" target="3" weight="7"/></edges></graph></gexf>)",
       "auto"},
  };
  for (const auto& file : files) {
    INFO(file[1]);
    CHECK(WeightsIn(file[0], file[1], {.weights = file[2]}) ==
          "1-2:2.5 2-3:7 ");
  }
  CHECK(WeightsIn("g.net",
                  "*Vertices 3\n1 z\n2 y\n3 x\n*Edges\n1 2 2.5\n2 3 7\n",
                  {.labels = "auto", .weights = "auto"}) == "x-y:7 y-z:2.5 ");
  const auto repeated =
      LoadGraphFromBytes("g", "a b 2\nb a 1\nb c 3\nc b 3\n", {.weights = "3"});
  REQUIRE(repeated->warnings.size() == 1);
  CHECK(repeated->warnings[0].find("repeats 1 of its edges") !=
        std::string::npos);
}

TEST_CASE("weights that may mean something else bring a warning") {
  for (const auto& [text, words] : std::vector<std::array<std::string, 2>>{
           {"1;2;1.500\n2;3;750\n", "groups thousands"},
           {"1\t2\t1,500\n2\t3\t750\n", "groups thousands"},
           {"1;2;1.500\n2;3;0.25\n", ""},
           {"1;2;1,500\n2;3;750\n", ""},
           {"1,2,1.500\n2,3,750\n", ""},
           {"1 2 9007199254740993\n", "rounded"},
           {"1 2 1152921504606846976\n", ""},
           {"<gexf><graph><nodes>" + kXmlNodes +
                "</nodes><edges><edge source='1' "
                "target='2'/></edges></graph></gexf>",
            "default"}}) {
    const auto warnings =
        LoadGraphFromBytes("g", text, {.weights = "auto"})->warnings;
    REQUIRE(warnings.size() == (words.empty() ? 0 : 1));
    if (!words.empty()) CHECK(warnings[0].find(words) != std::string::npos);
  }
}

TEST_CASE("a missing or unreadable weight is refused with its line") {
  const std::array<std::string, 3> files[] = {
      {"1 2 5\n2 3 1\n3 4\n4 5 1\n", "3", "line 3: the edge has no weight"},
      {"1\t2\t5\t9\n2\t3\t\t9\n", "3", "line 2: the edge has no weight"},
      {"a;b;1\nb;c;1.002,5\n", "3",
       "line 2: a weight must be a finite number, not '1.002,5'"},
      {"1 2 1\n2 3 inf\n", "3", "line 2: a weight must be"},
      {"1 2 1\n2 3 -1\n", "3", "line 2: this algorithm takes whole weights"},
      {"1 2 1\n2 3 9007199254740993\n", "3",
       "line 2: this algorithm takes whole"},
      {"source,target,a,b\n1,2,3,4\n", "auto", "has neither"},
      {"source,target,a\n1,2,3\n", "b", "no column 'b'"},
      {"1 2 3\n", "2", "holds the edges' ends"},
      {"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "auto",
       "line 3: the edge has no weight"},
      {"p sp 2 1\na 1 2 3\n", "km", "names a column or an attribute"},
      {"graph [ node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 ] ]",
       "km", "line 2: the edge has no attribute 'km'"},
      {"1 2\n", "random:5..4", "must be random:A..B"},
  };
  for (const auto& file : files) {
    const std::string error =
        WeightsIn("g", file[0], {.weights = file[1], .whole_weights = true});
    INFO(error);
    CHECK(error.find(file[2]) != std::string::npos);
  }
  CHECK(!LoadGraph("path:3", {.weights = "auto"}).ok());
}

TEST_CASE("drawn weights cover their range, and follow their seed") {
  const auto drawn = LoadGraph("clique:20", {.weights = "random:3..5"});
  const Buffer<double>& weights = drawn->weights.value();
  CHECK(*std::min_element(weights.begin(), weights.end()) == 3);
  CHECK(*std::max_element(weights.begin(), weights.end()) == 5);
  const auto draw = [](const std::string& spec) {
    return WeightsIn("g", "a b\nb c\n", {.weights = spec});
  };
  CHECK(draw("random:1..999") == draw("random:1..999,seed=1"));
  CHECK(draw("random:1..999") != draw("random:1..999,seed=2"));
  CHECK(!LoadGraph("path:3")->weights);
}

// The colours of a, b and c, or the error.
std::string ColorsIn(const std::string& text, bool may_be_empty = false) {
  const auto loaded = LoadGraphFromBytes("g", "a b\nb c\n");
  const InputColumn color = {
      .name = "color", .may_be_empty = may_be_empty, .most = 99};
  const auto table =
      ParseNodeTable("t", text, loaded->graph.labels(), {&color, 1});
  if (!table.ok()) return std::string(table.status().message());
  std::string list;
  for (const uint64_t value :
       std::get<std::vector<uint64_t>>(table->columns[0])) {
    list += value == Column::kNoWide ? "-" : std::to_string(value);
  }
  return list;
}

TEST_CASE("a table of inputs is read as people save it") {
  for (const char* text :
       {"a\t1\nb\t2\nc\t3\n", "c 3\r\n\r\n# note\r\na  1.0\r\nb 2 # two",
        "sep=;\nMy colours\nnode;shade\n\"a\";1\nb;2;\nc;3\n;;\n",
        "node,size,Color\na,9,1\nb,9,2\nc,9,3\n", "color,node\n1,a\n2,b\n3,c\n",
        ",node,shade\n0,a,1\n1,b,2\n2,c,3\n"}) {
    INFO(text);
    CHECK(ColorsIn(text) == "123");
  }
  CHECK(ColorsIn("a\t\nb\t2\n", true) == "-2-");
}

TEST_CASE("scores are read past the names of rows, in any spelling") {
  const InputColumn score = {.name = "score", .kind = InputColumn::Kind::kReal};
  const auto read = [&](const std::string& text) {
    return ParseNodeTable("t", text, Labels(3), {&score, 1}).value();
  };
  for (const std::string text :
       {"\"node\" \"score\"\n\"0\" 2 9\n\"1\" 0 0.5\n\"2\" 1 4\n",
        "node score\n0 2 9\n1 0 0.5\n2 1 4\n",
        "\"x\"\n\"2\" 9\n\"0\" 0.5\n\"1\" 4\n",
        "degree score\n2 7 9\n0 7 0.5\n1 7 4\n",
        "\"\";\"node\";\"score\"\n\"1\";2;9\n\"2\";0;0,5\n\"3\";1;4\n",
        "index,score,node\n0,9,2\n1,0.5,0\n2,4,1\n",
        ",city,score\n1,2,9\n2,0,0.5\n3,1,4\n",
        "0|np.float64(0.5)\n1|np.int64(4)\n2|9\n"}) {
    INFO(text);
    const NodeTable table = read(text);
    CHECK(std::get<std::vector<double>>(table.columns[0]) ==
          std::vector{0.5, 4.0, 9.0});
    CHECK(table.warnings.empty());
  }
  CHECK(read(",city,score\n0,2,9\n1,0,1\n2,1,4\n")
            .warnings.at(0)
            .find("'city'") != std::string::npos);
  CHECK(read("0 1\n1 9007199254740993\n2 3\n").warnings.at(0).find("rounded") !=
        std::string::npos);
}

TEST_CASE("a bad table of inputs is refused with its line") {
  CHECK(ColorsIn("a 1\nb\nc 3\n") ==
        "'t', line 2: the 'color' of node 'b' is missing");
  CHECK(ColorsIn("a 1\nb NA\n") ==
        "'t', line 2: the 'color' of node 'b' is missing");
  CHECK(ColorsIn("a 1\nb 2.5\n") ==
        "'t', line 2: the 'color' of node 'b' must be a whole number from 0 to "
        "99, not '2.5'");
  CHECK(ColorsIn("a 100\n").starts_with("'t', line 1: the 'color'"));
  CHECK(ColorsIn("a 1\nb 2\na 1\n") ==
        "'t', line 3: node 'a' already has a row, in line 1");
  CHECK(ColorsIn("z 1\n", true) == "'t', line 1: the graph has no node 'z'");
  CHECK(ColorsIn("a 1\nc 3\n") ==
        "'t' has no row for 1 of the nodes, such as 'b'");
}

}  // namespace
}  // namespace lockstep
