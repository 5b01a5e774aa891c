// Edge lists and node lists as spreadsheets, R and pandas save them.

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/node_list.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"

namespace lockstep::testing {
namespace {

std::string Table(const std::string& text, const std::string& columns = "") {
  const auto loaded = LoadGraphFromBytes("t", text, {.columns = columns});
  return Outline(loaded) +
         (loaded.ok() && !loaded->warnings.empty() ? " (warned)" : "");
}

TEST_CASE("tables of numbers") {
  for (const std::string text :
       {"1,2\n2,100000\n", "id_1,id_2\n1,2\n2,100000\n", "u v\n1 2\n2 1e+05\n",
        "My graph\n\na;b\n1.0;2.0\n2;100000\n;\n", "sep=|\n1|2\n2|100000\n",
        " 1 , 2 \n 2 , 100000", "1,\t2\n2,\t100000\n",
        "w\tTARGET\tsource\n0,5\t1\t2\n\t2\t100000\n",
        "1 2 0,5\n2 100000 1,5\n", "1;2;0,5\n2;100000;1,5\n",
        ",a,b\n0,1,2\n1,2,100000\n",
        "\"\",\"from\",\"to\"\n\"1\",1,2\n\"2\",2,1e+05\n",
        "1 2 {'a': 1, 'b': 2}\n2 100000 {'a': 1, 'b': 2}\n",
        "1\t2\n2\t\t100000\n", "1,2,\"x, y\"\n2,100000,z\n"}) {
    CAPTURE(text);
    CHECK(Table(text) == "1-2 2-100000");
  }
}

TEST_CASE("tables of text") {
  for (const std::string text :
       {"New York\tx#y\nx#y\tz\n", "\"New York\" x#y\nx#y z\n",
        "New York,x#y\n\"x#y\" , z\n",
        "Trips, 2024\nType;Source Node;Target Node\nrail;New "
        "York;x#y\nair;x#y;z\n",
        "city1,city2\nNew York,x#y\nx#y,z\n",
        "here,there,miles\nNew York,x#y,1\nx#y,z,2.5\n"}) {
    CAPTURE(text);
    CHECK(Table(text) == "New York-x#y x#y-z");
  }
  CHECK(Table("source,target\n\"Doe, J\",#a\n#a,b\n# note, this\n") ==
        "#a-Doe, J #a-b");
  CHECK(Table("1.1 1.10\n1.0 1\n") == "1-1.0 1.1-1.10");
  CHECK(Table("caf\xe9 \x80\n") == "café-€ (warned)");
}

TEST_CASE("a first row that may be no edge gets a warning") {
  CHECK(Table("actor,film\na,b\nb,c\n") == "a-b actor-film b-c (warned)");
  CHECK(Table("actor,film\na,b\nb,c\n", "Actor,FILM") == "a-b b-c");
  CHECK(Table("My own graph\na b\nb c\n") == "My-own a-b b-c (warned)");
  CHECK(Table("5 3\n1 2\n2 3\n3 4\n") == "1-2 2-3 3-4 3-5 (warned)");
}

TEST_CASE("--columns overrides the header") {
  const std::string text = "Source,Target,via\n1,2,7\n2,3,8\n";
  CHECK(Table(text, "via,source") == "1-7 2-8");
  CHECK(Table(text, "2,3") == "2-7 3-8");
  CHECK(Table(text, "a,b").ends_with("has no header with the columns 'a,b'"));
  CHECK(Table(text, "1").find("--columns must be two") != std::string::npos);
  CHECK(Table(text, "1,9").find("line 2: an edge needs") != std::string::npos);
}

TEST_CASE("an error carries its option, in the caller's spelling") {
  SetSpelling(AsMember);
  const absl::Status unknown =
      LoadGraphFromBytes("t", "1 2\n", {.columns = "a,b"}).status();
  const absl::Status triples =
      LoadGraphFromBytes("t", "a r b\nb s c\nc r a\n").status();
  SetSpelling(AsFlag);
  CHECK(OptionOf(unknown) == "columns");
  CHECK(unknown.message().find("--") == absl::string_view::npos);
  CheckRefused(triples, "columns = \"1,3\"");
}

TEST_CASE("SNAP's and KONECT's comments") {
  CHECK(Table("# Nodes: 3 Edges: 2\n1 2\n2 3\n") == "1-2 2-3");
  CHECK(Table("# Nodes: 3 Edges: 3\n1 2\n2 3\n") == "1-2 2-3 (warned)");
  CHECK(Table("% sym unweighted\n% 3 3 3\n1 2\n2 3\n") == "1-2 2-3 (warned)");
  CHECK(Table("% bip unweighted\n1 1\n1 2\n") ==
        "left:1-right:1 left:1-right:2 (warned)");
}

TEST_CASE("node lists") {
  const auto members = [](const std::string& graph, const std::string& list) {
    const Labels labels = LoadText(graph).graph.labels();
    const auto set = ReadNodeSet(Folder().Write("list", list), labels);
    if (!set.ok()) return std::string(set.status().message());
    std::string text;
    for (const NodeIndex node : set->Members()) text += labels.Text(node) + ";";
    return text;
  };
  for (const std::string& list : std::vector<std::string>{
           "\xef\xbb\xbf"
           "1\r\n\r\n 100 ",
           "Chosen nodes\nx\n1.0\r1e+02", "sep=;\n\"1\";\n100;;\n;\n",
           std::string("\xff\xfe"
                       "1\0\n\0"
                       "1\0"
                       "0\0"
                       "0\0",
                       12)}) {
    CAPTURE(list);
    CHECK(members("1 2\n2 100\n", list) == "1;100;");
  }
  const std::string graph = "\"a b\" café\n\"#x\" \"c,d\"\n";
  CHECK(members(graph, "My set\nNode\na b\ncaf\xe9\n#x\n# note\n\"c,d\"\n") ==
        "#x;a b;c,d;café;");
  CHECK(members(graph, "cafe\na b\n")
            .ends_with("line 1: the graph has no node 'cafe'"));
  for (const std::string list :
       {"node\nNaN\n1\n", "NaN\n1\n", "l\n1\n", "id\nmy set\n1\n"}) {
    CAPTURE(list);
    CHECK(members("1 2\n", list).find("the graph has no node") !=
          std::string::npos);
  }
  const std::string path = "0 1\n1 2\n2 3\n3 4\n4 5\n";
  for (const std::string list :
       {"\"\",\"x\"\n\"1\",2\n\"2\",5\n", "\"x\"\n\"1\" 2\n\"2\" 5\n",
        ",0\n0,2\n1,5\n", "node;score\n2;1,5\n5;3\n", "2 0.5\n5 1.5\n",
        "rank,node\n1,5\n2,2\n", "node,note\n2,\n5,a\n",
        ",score\n2,0.5\n5,1.5\n", "id,note\n2,\"a\n3\"\n5,b\n"}) {
    CAPTURE(list);
    CHECK(members(path, list) == "2;5;");
  }
  for (const std::string mask :
       {"0\n0\n1\n0\n0\n1\n", "x\nFALSE\nTRUE\nTRUE\nTRUE\n",
        "node,chosen\n0,0\n1,1\n2,0\n", ",x\n1,0\n2,1\n3,0\n4,1\n"}) {
    CAPTURE(mask);
    CHECK(members(path, mask).find("mask") != std::string::npos);
  }
  CHECK(members(graph, "node,score\n\"a b\",\n") == "a b;");
  CHECK(members(path, "0\n1\n") == "0;1;");
  CHECK(members(path, ",city\n0,2\n1,5\n").find("both the first column") !=
        std::string::npos);
  CHECK(members("1 2\n", "userId\n1\n") == "1;");
  CHECK(members("1 2\n", "7\n1\n")
            .ends_with("line 1: the graph has no node '7'"));
}

}  // namespace
}  // namespace lockstep::testing
