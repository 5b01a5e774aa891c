// A file is read as what its rows show it to be, or else the doubt is told.

#include <algorithm>
#include <array>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <lockstep/engine/base/parallel.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"
#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

// The outline, and any warnings after a bar.
std::string Reading(const std::string& text, const LoadOptions& options = {},
                    const std::string& name = "g") {
  const auto loaded = LoadGraphFromBytes(name, text, options);
  if (!loaded.ok() || loaded->warnings.empty()) return Outline(loaded);
  return Outline(loaded) + " | " + absl::StrJoin(loaded->warnings, " | ");
}

void CheckReadings(const Cases& cases) {
  for (const auto& each : cases) {
    CAPTURE(each.first);
    CHECK(Reading(each.first) == each.second);
  }
}

void CheckAllRead(const std::vector<std::string>& texts,
                  const std::string& outline) {
  for (const std::string& text : texts) CheckReadings({{text, outline}});
}

void CheckWarned(const std::string& reading, const std::string& outline,
                 const std::string& cause) {
  CAPTURE(reading);
  CHECK(reading.starts_with(outline + " | "));
  CHECK(reading.find(cause) != std::string::npos);
}

TEST_CASE("index columns and headers as pandas and R write them") {
  CheckAllRead({",x,y\n0,a,b\n1,a,c\n2,b,c\n", ",0,1\n0,a,b\n1,a,c\n2,b,c\n",
                "Values,,\n,x,y\n0,a,b\n1,a,c\n,b,c\n",
                "Unnamed: 0,x,y\n7,a,b\n3,a,c\n5,b,c\n",
                ",Unnamed: 0,x,y\n0,0,a,b\n1,1,a,c\n2,2,b,c\n",
                "\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"a\" \"c\"\n\"3\" "
                "\"b\" \"c\"\n",
                "from\tto\n1\ta\tb\n2\ta\tc\n3\tb\tc\n",
                "from,to\na,b\n\xef\xbb\xbf"
                "from,to\na,c\nfrom,to\nb,c\n",
                "from,to,note\na,b,\"x\n\n# \"\"y\"\"\nz,w\"\na,c,\nb,c,\n"},
               "a-b a-c b-c");
  CheckAllRead({"from to\n1 1 2\n2 1 3\n3 2 3\n", "u v\n1 2\nu v\n1 3\n2 3\n",
                "from to\n1 2 0.5\n2 3 0.5\n3 1 0.5\n",
                "from to\n1 2 3\n2 3 1\n3 1 2\n"},
               "1-2 1-3 2-3");
  CHECK(Reading("x y z\n1 a b 1\n2 b c 2\n", {.columns = "y,x"}) == "a-b b-c");
  CHECK(Reading("source,target\nsource,a\nsource,target\n") ==
        "a-source source-target");
}

TEST_CASE("quoted line breaks stay in their row wherever the blocks are cut") {
  std::string text = "source,target,note\n";
  for (int i = 0; i < 40000; ++i)
    absl::StrAppend(&text, i, ",", i + 1, ",\"a\r\n7,9,\"\"\n1,5\"\n");
  for (const size_t threads : {1, 4}) {
    WithThreads(threads, [&] {
      const LoadedGraph loaded = LoadText(text);
      CHECK(loaded.graph.edges() == 40000);
      CHECK(loaded.dropped_repeats == 0);
      CheckRefused(LoadGraphFromBytes("g", text + "1,\n").status(),
                   "line 120002:");
    });
  }
}

TEST_CASE("a header shows where the ends are") {
  for (const std::string header :
       {"id,node1,node2", "id,u,v", "w,_start,_end", "w,start_id,end_id",
        "date,Person1.id,Person2.id", "date,Person.id,Person.id",
        "edge_id,city_a,city_b", "#id,source,target",
        "w,:START_ID(P),:END_ID(P)", "w,fromStation,toStation"}) {
    CheckReadings({{header + "\n10,1,2\n11,1,3\n12,2,3\n", "1-2 1-3 2-3"}});
  }
  CheckAllRead({"# id source target\n10 1 2\n11 1 3\n12 2 3\n",
                "head,relation,tail\n1,1,2\n1,2,3\n2,1,3\n",
                "# edges from to\n1 2 7\n1 3 8\n2 3 7\n"},
               "1-2 1-3 2-3");
  CheckReadings(
      {{"_id,name,_start,_end\n1,x,,\n2,y,,\n3,z,,\n,,1,2\n", "1-2 3"},
       {"node1,node2\nnode2,node3\n", "node1-node2 node2-node3"}});
  CheckWarned(Reading("x,y,head,tail\n1,2,5,6\n2,3,6,7\n"), "1-2 2-3",
              "--columns 3,4");
}

TEST_CASE("other ways to write a pair") {
  CheckReadings(
      {{"a -> b\nb -> c\n", "a-b b-c"},
       {"a->b\nb->c\n", "a-b b-c"},
       {"1 -- 2 0.5\n2 -- 3 1.5\n", "1-2 2-3"},
       {"1::2\n2::3\n", "1-2 2-3"},
       {"std::a std::b\nstd::b std::c\n", "std::a-std::b std::b-std::c"},
       {"(0, 0) (0, 1) {}\n(0, 1) 5 {}\n", "(0, 0)-(0, 1) (0, 1)-5"}});
}

TEST_CASE("adjacency lists and matrices") {
  CheckAllRead({"a b c\nb c\nc d\nd\n", "a,b,c,\nb,a,c,\nc,a,b,d\nd,c,,\n",
                "a: b c\nb: c\nc: d\n", "a: ['b', 'c']\nb: ['c']\nc: ['d']\n",
                "a -> b, c\nb -> c\nc -> d\n",
                "a,b,c,d\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
                "a 0 1 1 0\nb 1 0 1 0\nc 1 1 0 1\nd 0 0 1 0\n",
                ";d;c;b;a\na;;0,5;2;\nb;;1;;\nc;1;;;\nd;;;;\n",
                ",A,B,C,D\na,0,1,1,0\nb,0,0,1,0\nc,0,0,0,1\nd,0,0,0,0\n",
                "V1 V2 V3 V4\na 0 1 1 0\nb 0 0 1 0\nc 0 0 0 1\nd 0 0 0 0\n"},
               "a-b a-c b-c c-d");
  // Rows of one length are lists only if they mirror each other.
  CheckReadings({{"1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "1-2 1-4 2-3 3-4"},
                 {"1 2 4\n2 3 1\n3 4 4\n4 5 2\n", "1-2 2-3 3-4 4-5"},
                 {"0 1 2 3\n1 2 3\n2 3\n3\n", "0-1 0-2 0-3 1-2 1-3 2-3"},
                 {"0 1 1\n1 2 1\n2 3 1\n", "0-1 1-2 2-3"}});
  CHECK(Reading(",x,y,z\na,1,0,1\nb,0,1,0\n",
                {.format = "matrix", .bipartite = true}) ==
        "left:a-right:x left:a-right:z left:b-right:y");
}

TEST_CASE("lists, matrices and indexes that are longer than the sample") {
  constexpr NodeIndex kNodes = 700;
  const Graph graph = Generated("gnm:n=700,m=90000");
  std::vector<std::string> texts(3);
  std::string targets;
  for (NodeIndex node = 0; node < kNodes; ++node) {
    std::vector<int> row(kNodes);
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      row[neighbor] = 1;
      absl::StrAppend(&texts[2], node, " ");
      absl::StrAppend(&targets, neighbor, " ");
    }
    absl::StrAppend(&texts[0], node, " ",
                    absl::StrJoin(graph.neighbors(node), " "), "\n");
    absl::StrAppend(&texts[1], absl::StrJoin(row, ","), "\n");
  }
  texts[2] += "\n" + targets;
  for (const std::string& text : texts) {
    const LoadedGraph loaded = LoadText(text);
    CAPTURE(loaded.format);
    CHECK(std::ranges::equal(loaded.graph.offsets(), graph.offsets()));
    CHECK(std::ranges::equal(loaded.graph.targets(), graph.targets()));
  }
  CheckRefused(
      LoadGraphFromBytes("g", texts[1].substr(0, size_t{2} * kNodes * 600))
          .status(),
      "600 x 700");
}

TEST_CASE(
    "rows that are something else are refused by name, unless the user "
    "insists") {
  for (const auto& each : Cases{
           {"id,label\n1,x\n2,y\n", "table of nodes"},
           {"id,target\n0,0\n1,1\n2,0\n3,1\n", "table of nodes"},
           {"1 0.5 0.25\n2 0.75 0.5\n", "table of nodes"},
           {"a likes b\nb knows c\nc likes a\n", "--columns 1,3"},
           {"0,a,b\n1,b,c\n2,c,a\n", "--columns 2,3"},
           {"0 1 1 0\n1 0 0 1\n1 1 0 0\n", "--bipartite"},
           {"[1, 2]\n[2, 3]\n", "brackets"},
           {"a b -> c\nc -> d e\n1 -> 2 -> 3\n", "arrow"},
           {"New York Oslo {}\nOslo Rome {}\n", "blanks inside"},
           {"id,x\na,1\nb,2\nc,3\nd,4\nsource,target\na,b\n", "second section"},
           {"1 x\n2 y\n#\n1 2\n", "TGF"},
           {"dl n=2\ndata: edges\n1 2\n", "UCINET"},
           {"*node data\nid x\n1 2\n", "VNA"},
           {"nodedef>name,label\n1,x\n", "GDF"},
           {"# a\nb 1.5\n# b\nc 2.5\n", "LGL"},
           {"3 5\n1 2\n2 3 4\n4 5 1\n", "hMETIS"},
           {"1 2 2 3\n2 1 3\n3 2 1 2\n4 0\n", "degree"}}) {
    CAPTURE(each.first);
    CheckRefused(LoadGraphFromBytes("g", each.first).status(), each.second);
    CHECK(LoadGraphFromBytes("g", each.first, {.columns = "1,2"}).ok());
  }
  CHECK(Reading("0 1 1\n1 0 1\n1 1 0\n", {"edgelist"}) == "0-1");
  CheckRefused(LoadGraphFromBytes("g", "3\n2\n0 1\n1 2\n2 0\n").status(),
               "count");
}

TEST_CASE("of two plausible readings, the edge list is kept with a warning") {
  CheckWarned(Reading("0,1\n5,6\n6,7\n"), "0-1 5-6 6-7", "--columns 0,1");
  CHECK(Reading("0,1\n5,6\n6,7\n", {.columns = "0,1"}) == "5-6 6-7");
  CheckWarned(Reading("0,1,a\n1,0,b\n1,1,c\n0,0,d\n0,1,e\n"), "0-1", "matrix");
  CheckWarned(Reading("1 2\n2 3\nto be\n"), "1-2 2-3 be-to", "among numbers");
  CheckWarned(Reading("My small graph\na r b\nb r c\n", {}, "g.sif"),
              "My-graph a-b b-c", "title");
  CheckWarned(Reading("a b\n#c b\n"), "a-b", "'#c b'");
  CHECK(Reading("a b\nb c\n#a c\n#my remark\n") == "a-b b-c");
  CheckWarned(Reading("a b\nb NA\n"), "NA-b a-b", "missing value");
  CHECK(Reading("US NA\nNA ZA\n") == "NA-US NA-ZA");
  CheckWarned(Reading("1.0,2.0\n3.0,\\N\n"), "1-2 3", "missing value");
  CheckWarned(Reading("New York Oslo\nOslo New York\n"), "New-Oslo New-York",
              "blanks inside");
  const std::string ratings = "userId,movieId\n1,2\n2,1\n";
  CheckWarned(Reading(ratings), "1-2", "--bipartite");
  CHECK(Reading(ratings, {.bipartite = true}) ==
        "left:1-right:2 left:2-right:1");
  CHECK(Reading("user_id,friend_id\n1,2\n2,1\n") == "1-2");
}

TEST_CASE("weights may be left out of any row") {
  CheckAllRead({"1 0\n2 0 2\n3 0 2\n4 2 7\n", "1,0\n2,0,2\n3,0\n4,2,7\n",
                "from to\n1 0 2\n2 0\n3 0 1\n4 2 0\n"},
               "0-1 0-2 0-3 2-4");
  CHECK(Reading("1 0\n2 0 2\n3 0 2\n4 2 7\n", {.columns = "1,2"}) ==
        "0-1 0-2 0-3 2-4");
  CheckReadings({{"1 2 4\n2 3\n3 4 1\n4 1\n", "1-2 1-4 2-3 3-4"},
                 {"a\tb\tc\na\tc\td\nc\td\tb\n", "a-b a-c c-d"},
                 {"al bo\nbo cy 2\ncy al 3\n", "al-bo al-cy bo-cy"}});
}

TEST_CASE("an edge index may have a header of numbers and named rows") {
  const std::string sources = "0,0,0,0,1,1,1,2,2\n";
  const std::string targets = "1,2,3,4,2,3,4,3,4\n";
  const std::string numbers = "0,1,2,3,4,5,6,7,8\n";
  const std::string names = "V1,V2,V3,V4,V5,V6,V7,V8,V9\n";
  CheckAllRead({sources + targets, numbers + sources + targets,
                names + sources + targets,
                "," + numbers + "0," + sources + "1," + targets,
                "," + numbers + "source," + sources + "target," + targets,
                "src," + sources + "dst," + targets,
                "\"\"," + names + "\"1\"," + sources + "\"2\"," + targets,
                names + "\"1\"," + sources + "\"2\"," + targets},
               "0-1 0-2 0-3 0-4 1-2 1-3 1-4 2-3 2-4");
  CHECK(Reading("0 1 1 2 2 3\n1 0 2 1 3 2\n") == "0-1 1-2 2-3");
  CheckWarned(Reading("4 5 1 30 6\n5 6 1 40 9\n"), "4-5 5-6", "edge-index");
  const std::string narrow = ",0,1,2,3\n0,4,5,6,7\n1,5,6,7,9\n";
  CheckWarned(Reading(narrow), "4-5 5-6", "edge-index");
  CHECK(Reading(narrow, {"edge-index"}) == "4-5 5-6 6-7 7-9");

  // Not even the header fits in the sample.
  std::array<std::string, 3> rows = {"", "0", "1"};
  for (int i = 0; i < 300000; ++i) {
    absl::StrAppend(&rows[0], ",", i);
    absl::StrAppend(&rows[1], ",", i);
    absl::StrAppend(&rows[2], ",", i + 1);
  }
  CHECK(LoadText(absl::StrJoin(rows, "\n")).graph.edges() == 300000);
}

TEST_CASE("names of two words are not split in silence") {
  std::string edges;
  std::string flipped;
  std::string lists;
  for (const char* name : {"Al Ash", "Bo Birch", "Cy Cedar", "Di Dock"}) {
    absl::StrAppend(&edges, name, " x\n", name, " y\n");
    absl::StrAppend(&flipped, "x ", name, "\ny ", name, "\n");
    absl::StrAppend(&lists, name, " x y\n");
  }
  lists += "Ed Elm x\nx\ny\n";
  for (const std::string& text : {edges, flipped, lists, "# GMT 0\n" + lists}) {
    CAPTURE(text);
    CHECK(Reading(text).find("blanks inside") != std::string::npos);
  }
  CHECK(Reading(edges, {.columns = "1,2"}).find('|') == std::string::npos);
  CHECK(Reading("# GMT 0\na b c\nb\nc\n") == "a-b a-c");
}

TEST_CASE("a header is weighed against its rows") {
  // In `row`, A and B stand for the ends, and W for a small number.
  const auto table = [](std::string text, std::string_view row) {
    for (int a = 1; a <= 5; ++a) {
      for (int b = a + 1; b <= 5; ++b) {
        text += '\n';
        for (const char c : row) {
          const int value = c == 'A' ? a : c == 'B' ? b : 7 + (a + b) % 2;
          text += c >= 'A' && c <= 'Z' ? static_cast<char>('0' + value) : c;
        }
      }
    }
    return text;
  };
  CheckAllRead({table("weight,city_a,city_b", "W,A,B"),
                table("x.id,e.cost,y.id", "A,W,B"),
                table("source,target,group1,group2", "A,B,W,W")},
               "1-2 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5");
  for (const auto& [text, advice] :
       Cases{{table("gene1,gene2,source,target", "A,B,k,l"), "1,2"},
             {table("source,target,gene1,gene2", "k,l,A,B"), "3,4"},
             {table("who,whom,from,to", "A,B,199W,200W"), "1,2"},
             {table("who,friend,from,to", "A,B,199W,199W"), "1,2"},
             {table("regulator,target,source", "A,B,dbW"), "1,2"},
             {table("who,weight,whom", "A,W,B"), "1,3"},
             {table("who,weight,whom", "nA,W,nB"), "1,3"},
             {table(",whom,w", "A,B,W"), "1,2"},
             {table(",whom,p", "A,B,0.W"), "1,2"},
             {table(",,p", "nA,nB,0.W"), "1,2"}}) {
    const std::string& input = text;
    const auto loaded = LoadGraphFromBytes("g", input);
    const std::string said = loaded.ok() ? absl::StrJoin(loaded->warnings, "")
                                         : loaded.status().ToString();
    CAPTURE(input);
    CAPTURE(said);
    CHECK(said.find("--columns " + advice) != std::string::npos);
    CHECK(Reading(input, {.columns = advice}).find('|') == std::string::npos);
    CHECK(LoadGraphFromBytes("g", input, {.columns = advice})->graph.edges() ==
          10);
  }
  for (const std::string text :
       {"source,target\n1,\"[2, 3]\"\n2,[3]\n3,[1]\n",
        "source,target\n1,\"2,3\"\n2,3\n3,1\n", "from,to\na,b|c\nb,c\nc,a\n"}) {
    CheckRefused(LoadGraphFromBytes("g", text).status(), "in one cell");
    CHECK(LoadGraphFromBytes("g", text, {.columns = "1,2"}).ok());
  }
  CheckRefused(LoadGraphFromBytes("g",
                                  "SUID,interaction,name\n70,pd,a (pd) b\n"
                                  "71,pd,b (pd) c\n")
                   .status(),
               "Cytoscape");
  CHECK(Reading("from,to\na,a b\nb,[c]\n") == "[c]-b a-a b");
  for (const std::string header : {"g h", "g h w"}) {
    CheckWarned(Reading(header + "\nal bo 1\nbo cy 2\n"), "al-bo bo-cy g-h",
                "if it is a header");
  }
}

TEST_CASE("ordinary edge lists raise no doubt") {
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Rng rng(seed);
    auto edges = EdgesOf(RandomGraph(rng, 40));
    if (edges.size() < 8) continue;
    const char* separator = std::array{" ", "\t", ","}[seed % 3];
    const char* prefix = seed % 2 == 0 ? "" : "n";
    std::string text =
        separator[0] == ' ' ? "" : absl::StrCat("src", separator, "dst\n");
    if (seed % 2 == 0) text.clear();
    for (const Edge edge : edges) {
      absl::StrAppend(&text, prefix, edge.a, separator, prefix, edge.b);
      if (seed % 5 > 1)
        absl::StrAppend(&text, separator, 1 + rng() % 9,
                        seed % 5 == 2 ? ".5" : "");
      text += '\n';
    }
    CAPTURE(text);
    const LoadedGraph loaded = LoadGraphFromBytes("g", text).value();
    REQUIRE(loaded.graph.edges() == edges.size());
    REQUIRE(absl::StrJoin(loaded.warnings, "").empty());
  }
}

TEST_CASE(
    "flawed METIS is read if its rows are whole, and else the flaw is named") {
  const std::string paw = "1-2 1-3 2-3 3-4";
  CheckWarned(Reading("4 8\n2 3\n1 3\n1 2 4\n3\n"), paw, "twice");
  CheckWarned(Reading("4 5\n2 3\n1 2 3\n1 2 4\n3\n"), paw, "loops");
  CheckWarned(Reading("4 4\n1 2\n0 2\n0 1 3\n2\n"), "0-1 0-2 1-2 2-3",
              "from 0");
  for (const char* text : {"4 4\n2 3\n3\n1 2 4\n3\n", "4 4\n2 3\n3\n4\n\n"})
    CheckRefused(LoadGraphFromBytes("g", text).status(),
                 "node 1 lists 2 one way only");
  CheckRefused(LoadGraphFromBytes("g.graph", "4 2\n2\n1\n").status(),
               "cut short");
}

TEST_CASE("dialects of Matrix Market, Pajek, Harwell-Boeing and Ligra") {
  const std::string banner = "%%MatrixMarket matrix coordinate real general\n";
  CheckAllRead({banner + "% 4 4 2\n2 1\n3 2\n",
                banner + "% 4 4 3\n1 1 2\n2 1 1\n3 2 1\n",
                banner + "% 9 9 9\n4 4 2\n2 1 1\n3 2 1\n",
                "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Date "
                "today\n*Vertices 4\n*Edges\n1 2\n2 3\n",
                "t\n5 1 1 1 1\nRUA 4 4 2 0\n(5I3) (2I3) (2E9.1) (4E9.1)\nF 1 "
                "0\n1 2 3 3 3\n2 3\n1.0 1.0\n"},
               "1-2 2-3 4");
  CHECK(
      Reading(
          "t\n2 1 1 0\npsa 3 3 2 0\n(4(1X,I2)) (2(I1))\n  1  2  3  3\n23\n") ==
      "1-2 2-3");
  CheckWarned(Reading("*Vertices 2\n*Edgs\n1 2\n*Arcs\n"), "1 2", "'*Edgs'");
  CHECK(Reading("WeightedAdjacencyGraph\n3 2\n0 1 2\n1 2\n7 7\n") == "0-1 1-2");
  for (const auto& [text, cause] :
       Cases{{banner + "% 4 4 3\n2 1\n3 2\n", "cut short"},
             {"AdjacencyGraph\n3 2\n0 1 2\n1\n", "cut short"},
             {"AdjacencyGraph\n3 2\n0 2 1\n1 2\n", "offset 1"},
             {"AdjacencyGraph\n3 2\n0 1 2\n1 2 2\n", "more numbers"},
             {"t\n2 1 1 0\nrra 4 3 2 0\n(5I3) (2I3)\n", "4 x 3"},
             {"t\n2 1 1 0\nrse 4 4 2 0\n(5I3) (2I3)\n", "finite elements"},
             {"1 2\n2 {}\n", "cut short"}}) {
    CheckRefused(LoadGraphFromBytes("g", text).status(), cause);
  }
}

TEST_CASE("names are used on request, and pointed to otherwise") {
  for (const std::string text :
       {"graph [ node [ id 1 label \"z\" ] node [ id 2 label \"A&#38;B\" ] "
        "node [ id 3 label \"m\" ]"
        " edge [ source 1 target 2 ] ]",
        "*Vertices 3\n1 z 0.5\n2 \"A&B\"\n3 m\n*Edges\n1 2\n",
        "<graphml><key id='k' for='node' attr.name='label'/><graph>"
        "<node id='1'><data key='k'>z</data></node><node id='2'><data "
        "key='k'>A&amp;B</data></node>"
        "<node id='3'><data key='k'>m</data></node><edge source='1' "
        "target='2'/></graph></graphml>",
        "<gexf><graph><nodes><node id='1' label='z'/><node id='2' "
        "label='A&amp;B'/><node id='3' label='m'/>"
        "</nodes><edges><edge source='1' "
        "target='2'/></edges></graph></gexf>"}) {
    CAPTURE(text);
    CheckWarned(Reading(text), "1-2 3", "--labels auto");
    CHECK(Reading(text, {.labels = "id"}) == "1-2 3");
    CHECK(Reading(text, {.labels = "auto"}) == "A&B-z m");
    CHECK(Reading(text, {.labels = "Label"}) == "A&B-z m");
    CheckRefused(LoadGraphFromBytes("g", text, {.labels = "x"}).status(),
                 "'label'");
  }
  CheckWarned(Reading(SampleBytes("paw.gexf"), {.labels = "city"}),
              "2-3 2-Oslo 3-4 3-Oslo 5", "keep their ids");
  CheckRefused(
      LoadGraphFromBytes("g", SampleBytes("paw.gml"), {.labels = "auto"})
          .status(),
      "the same label");
  CHECK(Reading("1 2\n", {.labels = "auto"}) == "1-2");
  CheckRefused(LoadGraphFromBytes("g", "1 2\n", {.labels = "x"}).status(),
               "--labels is for");
}

}  // namespace
}  // namespace lockstep::testing
