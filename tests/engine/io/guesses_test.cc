// A guess or an implausible graph brings a warning, and advice leads to the
// right graph.

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"

namespace lockstep::testing {
namespace {

// The refusal, or the warnings.
std::string Said(const std::string& text, const LoadOptions& options = {}) {
  const auto loaded = LoadGraphFromBytes("g", text, options);
  return loaded.ok() ? absl::StrJoin(loaded->warnings, " | ")
                     : std::string(loaded.status().message());
}

void CheckSays(const std::string& text, const std::string& words,
               const std::string& not_words = "\n") {
  const std::string said = Said(text);
  CAPTURE(text);
  CAPTURE(said);
  CHECK(said.find(words) != std::string::npos);
  CHECK(said.find(not_words) == std::string::npos);
}

// The graph that comes of giving --columns as the message advises.
std::string AfterAdvice(const std::string& text) {
  const std::string said = Said(text);
  const size_t at = said.find("--columns ");
  REQUIRE_MESSAGE(at != std::string::npos, said);
  const std::string rest = said.substr(at + 10);
  const LoadOptions options = {.columns = rest.substr(0, rest.find(' '))};
  CHECK(Said(text, options) == "");
  return Outline(LoadGraphFromBytes("g", text, options));
}

TEST_CASE("ends that are a guess are shown, with the first edge") {
  CheckSays("lake,trip,fish,count\nx,1,pike,4\ny,1,eel,5\nx,2,pike,1\n",
            "the first edge joins 'x' and '1'");
  CheckSays("x,y,start,end\n1,2,5,6\n1,3,6,7\n2,3,7,8\n", "--columns");
  CheckSays("town1,town2,land1,land2\na,b,x,y\nb,c,y,x\nc,d,x,x\n",
            "--columns 3,4");
  CHECK(AfterAdvice("began,ended,caller,other\n0.5,0.5,1,2\n1.5,1.5,2,3\n") ==
        "1-2 2-3");
  // Only two columns can hold ends here.
  CHECK(Said("who,whom,weight\n1,2,3\n2,3,1\n") == "");
  CHECK(Said("who;whom;miles\nal;bo;3,5\nbo;cy;1\n") == "");
  CHECK(Said(",who,whom\n0,1,2\n1,2,3\n") == "");
}

TEST_CASE("a zero beside every pair can be made to mean no edge") {
  for (const auto& [no, yes] :
       {std::pair("0", "1"), {"FALSE", "TRUE"}, {"", "yes"}}) {
    std::string pairs = "from,to,year,knows\n";
    std::string kinds = "from,to,came\n";
    for (int a = 1; a <= 5; ++a) {
      for (int b = 1; b <= 5; ++b) {
        const char* tie = b == a + 1 && a < 4 ? yes : no;
        absl::StrAppend(&pairs, a, ",", b, ",1999,", tie, "\n");
        if (b < 4) absl::StrAppend(&kinds, a, ",e", b, ",", tie, "\n");
      }
    }
    CHECK(AfterAdvice(pairs) == "1-2 2-3 3-4 5");
    CHECK(AfterAdvice(kinds) == "1-e2 2-e3 3 4 5 e1");
    const auto loaded = LoadGraphFromBytes("g", pairs, {.columns = "1,2,if=4"});
    CHECK(loaded->columns == "from,to,if=knows");
    CHECK(loaded->dropped_loops == 0);
  }
  for (const auto& [columns, cause] :
       {std::pair("1,2,if=kind", "line 2: the column"),
        {"1,2,if=none", "no column 'none'"},
        {"1,2,3", "must be two columns"}}) {
    CheckRefused(LoadGraphFromBytes("g", "from,to,kind\n1,2,road\n",
                                    {.columns = columns})
                     .status(),
                 cause);
  }
}

TEST_CASE("rows with an empty end can be skipped") {
  CHECK(AfterAdvice("from,to,w\na,b,1\nc,,2\n,d,3\n,,4\n") == "a-b c d");
  CHECK(AfterAdvice("1 2 5\n1 3 7\n9\n") == "1-2 1-3 9");
}

TEST_CASE("no edges, all edges and only stars are implausible") {
  CheckSays("1 1\n2 2\n", "no edges");
  std::string classes = "animal kind\n";
  std::string distances;
  for (int a = 0; a < 12; ++a) {
    absl::StrAppend(&classes, a, a < 5 ? " cat\n" : " dog\n");
    for (int b = 0; b < a; ++b)
      absl::StrAppend(&distances, b, " ", a, " ", a + b, ".5\n");
  }
  CheckSays(classes, "only stars");
  CheckSays("1.5 is 2.5\n2.5 is 3.5\n3.5 is 4.5\n", "only stars");
  CheckSays(distances, "distances");
  CHECK(Said(classes, {.columns = "1,2"}) == "");
  CHECK(Said(distances, {.weights = "auto"}) == "");
}

TEST_CASE("no advice leads to a wrong graph") {
  CheckSays("3\n2 1 2\n2 0 2\n2 0 1\n", "LAD", "#");
  CheckSays("4\n2 3 4\n1 3\n1 2\n1\n", "lone number", "#");
  CheckSays("3\n1 2\n2 3\n", "put #");
  CheckSays("pre post kind\na\tb\tx y\nb\tc\tz\n", "separator", "adjlist");
  const std::string two_kinds =
      "\"x\" \"y\" \"z\"\n\"7\" 1 0 0\n\"8\" 0 1 1\n\"9\" 1 0 0\n\"6\" 0 0 1\n";
  CheckSays(two_kinds, "--bipartite", "--columns");
  CHECK(Outline(LoadGraphFromBytes("g", two_kinds,
                                   {.format = "matrix", .bipartite = true})) ==
        "left:6-right:z left:7-right:x left:8-right:y left:8-right:z "
        "left:9-right:x");
  for (const std::string gap : {",", "\t", " "}) {
    CHECK(AfterAdvice(absl::StrCat(0, gap, "1\n5", gap, "6\n6", gap, "7\n")) ==
          "5-6 6-7");
  }
  CHECK(Outline(LoadGraphFromBytes("g", "0 0.5 0\n0 0 3\n0 0 0\n")) ==
        "0-1 1-2");
  CheckSays("a 0 3 0\nb 2 0 0\nc 0 0 1\nd 0 0 4\ne 0 5 0\n", "--bipartite");
  CHECK(Said("0 1 0\n0 2 0\n0 3 0\n0 4 2\n0 5 0\n") == "");
  CheckSays("0 2 0\n0 0 3\n4 0 0\n", "--format matrix");
}

TEST_CASE("titles above a table are skipped") {
  const std::string band =
      ",,Looks,\nVertex 1,Vertex 2,Color,ID\na,b,,3\nb,c,,4\n";
  CHECK(Outline(LoadGraphFromBytes("g", band)) == "a-b b-c");
  CHECK(Said(band) == "");
  const std::string titled = "My own graph,\npre,post\na,b\nb,c\n";
  CheckSays(titled, "if it is a header");
  CHECK(Outline(LoadGraphFromBytes("g", titled, {.columns = "pre,post"})) ==
        "a-b b-c");
}

TEST_CASE("an adjacency list may start with a hub") {
  for (const std::string prefix : {"", "n"}) {
    std::string hub = prefix + "0";
    std::string rest = absl::StrCat("\n", prefix, "1 ", prefix, "2\n");
    for (int leaf = 1; leaf <= 60000; ++leaf) {
      absl::StrAppend(&hub, " ", prefix, leaf);
      if (leaf > 1) absl::StrAppend(&rest, prefix, leaf, "\n");
    }
    const LoadedGraph loaded = LoadText(hub + rest);
    CHECK(loaded.format == "adjlist");
    CHECK(loaded.graph.edges() == 60001);
  }
}

TEST_CASE("SIF is read whatever its labels look like") {
  for (const auto& [text, outline] :
       {std::pair("1.5\tbinds\t2.5\n2.5\tbinds\t3.5\n", "1.5-2.5 2.5-3.5"),
        {"5\"a\tpp\tb\n\"x\" y\tpp\tb\n", "\"x\" y-b 5\"a-b"},
        {"1,2-diol binds a\na binds b;c\n", "1,2-diol-a a-b;c"},
        {"source binds target\nb binds target\n", "b-target source-target"},
        {"# note\n#a pp b\n\"b\" pp c\n", "#a-b b-c"},
        {"a b 0.5\nb c 1.5\n", "a-b b-c"}}) {
    CHECK(Outline(LoadGraphFromBytes("g.sif", text)) == std::string(outline));
  }
}

TEST_CASE("node-link JSON in the forms that NetworkX and D3 write") {
  for (
      const std::string text : {
          R"({"nodes": [{"id": "a", "x": NaN}, {"id": "b", "y": {"id": [1]}}, {"id": "c"}],
               "edges": [{"source": "a", "target": "b", "w": -Infinity}]})",
          R"({"links": [{"source": 0, "target": 1}], "graph": {"nodes": [7]},
               "nodes": [{"name": "a"}, {"name": "b"}, {"name": "\u0063"}]})",
          R"({"nodes": [{"id": "c"}, {"id": "b"}, {"id": "a"}],
               "links": [{"source": 2, "target": 1}]})",
          R"({ "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
               "links": [{"source": {"name": "a"}, "target": {"name": "b"}}]})"}) {
    CAPTURE(text);
    CHECK(Outline(LoadGraphFromBytes("g", text)) == "a-b c");
    CHECK(Said(text) == "");
  }
  CHECK(Outline(LoadGraphFromBytes("g",
                                   R"({"nodes": [{"id": [0, 1]}, {"id": "NaN"}],
      "links": [{"source": [0, 1], "target": "NaN"}]})")) == "(0, 1)-NaN");
  CheckSays(
      "{\"nodes\": [{\"id\": \"a\"}],\n\"links\": [{\"source\": \"a\", "
      "\"target\": \"z\"}]}",
      "line 2: an edge names the node 'z'");
  CheckSays("{\"nodes\": [\n{\"id\": 1}",
            "line 2: the JSON is damaged or cut short");
  CheckSays("{\"nodes\": " + std::string(100000, '['), "nested");
  CheckSays("[[1, 2], [2, 3]]", "node-link");
}

}  // namespace
}  // namespace lockstep::testing
