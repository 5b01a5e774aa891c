#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/write.h>

#include "tests/engine/graph/rows.h"
#include "tests/engine/io/folder.h"
#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

constexpr const char* kAwkward = R"(plain #tag
"%p" "New York"
"say ""hi""" a,b
it"s <html>
)";

std::string TextOf(const Output& output, const Labels& labels) {
  const Folder folder;
  OutputFile file = OutputFile::Open(folder.Path("out")).value();
  REQUIRE(WriteOutput(output, labels, file).ok());
  REQUIRE(file.Commit().ok());
  return folder.Read("out");
}

absl::StatusOr<NodeSet> ReadSet(const std::string& text, const Labels& labels) {
  return ReadNodeSet(Folder().Write("set.txt", text), labels);
}

TEST_CASE("a written graph reads back the same") {
  for (const Graph& graph :
       {LoadText(kAwkward).graph, LoadText("-5 18446744073709551615\n").graph,
        Generated("ba:n=2e4,m=3")}) {
    const Folder folder;
    OutputFile file = OutputFile::Open(folder.Path("g.txt")).value();
    CHECK(WriteGraph(graph, "", file).value().empty());
    REQUIRE(file.Commit().ok());
    const LoadedGraph again = LoadText(folder.Read("g.txt"));
    CHECK(again.dropped_repeats == 0);
    REQUIRE(RowsOf(again.graph) == RowsOf(graph));
    for (NodeIndex v = 0; v < graph.nodes(); ++v) {
      REQUIRE(again.graph.labels().Text(v) == graph.labels().Text(v));
    }
  }
}

TEST_CASE("writing warns of lost nodes and refuses other formats") {
  const Folder folder;
  const Graph graph = Generated("gnm:n=5,m=1");
  OutputFile file = OutputFile::Open(folder.Path("g.mtx")).value();
  CheckRefused(WriteGraph(graph, "xls", file).status(), "format 'xls'");
  CHECK(WriteGraph(graph, "edgelist", file)
            .value()
            .at(0)
            .find("3 of the 5 nodes") != std::string::npos);
}

TEST_CASE("a set is one label a line, and reads back the same") {
  const Labels labels = LoadText(kAwkward).graph.labels();
  Output output{.set = NodeSet::All(labels.size())};
  output.set->Erase(labels.Find("a,b").value());
  const std::string text = TextOf(output, labels);
  CHECK(text == R"("#tag"
"%p"
"<html>"
"New York"
"it""s"
plain
"say ""hi"""
)");
  CHECK(ReadSet(text, labels).value() == output.set);
}

TEST_CASE("a table shows nodes as labels and no value as an empty cell") {
  using Values = std::vector<uint32_t>;
  Output output;
  output.columns.push_back(
      {"parent", Column::Kind::kNode,
       Buffer<uint32_t>::CopyOf(Values{Column::kNone, 0})});
  output.columns.push_back(
      {"depth", Column::Kind::kNumber, Buffer<uint32_t>::CopyOf(Values{0, 1})});
  CHECK(TextOf(output, LoadText("z \"a b\"\n").graph.labels()) ==
        "\"a b\"\t\t0\nz\t\"a b\"\t1\n");
}

TEST_CASE("a node list may be untidy, but must name nodes") {
  const Labels labels(10);
  CHECK(ReadSet("# set\r\n 7 \r\n\r\n\"2\"\r\n7", labels).value().Members() ==
        std::vector<NodeIndex>{2, 7});
  CHECK(ReadSet("", labels).value().Empty());
  CHECK(ReadSet("New York\n", LoadText(kAwkward).graph.labels())->Count() == 1);
  CheckRefused(ReadSet("1\n\n10\n", labels).status(),
               "set.txt, line 3: the graph has no node '10'");
  CheckRefused(ReadSet("1 2\n", labels).status(), "one label a line");
  CheckRefused(ReadNodeSet(Folder().Path("none"), labels).status(),
               "No such file");
}

}  // namespace
}  // namespace lockstep::testing
