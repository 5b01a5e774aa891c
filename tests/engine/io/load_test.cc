#include <unistd.h>

#include <array>
#include <map>
#include <random>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/text/text_input.h>

#include "tests/engine/graph/rows.h"
#include "tests/engine/io/folder.h"
#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

using Names = std::vector<std::string>;

// Also checks that each label finds its node.
Names NamesOf(const Graph& graph) {
  Names names;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    names.push_back(graph.labels().Text(v));
    REQUIRE(graph.labels().Find(names.back()) == v);
  }
  return names;
}

absl::Status StatusOfText(const std::string& text) {
  return LoadGraph(Folder().Write("graph.txt", text)).status();
}

TEST_CASE("the layout of a file does not change its graph") {
  for (const std::string text :
       {"1 2\n2 10\n", "10\t2\n2\t1", "1 2\r\n2 10\r\n", "1 2\r2 10\r",
        "\xef\xbb\xbf# title\n\n  % more\n 1  2 \n\t\n2 \t10\n\n",
        "1 2 0.5 x\r\n2 10 # note\n", "1 2\n2 10 7 8\n", "\"1\" \"2\"\n2 10"}) {
    CAPTURE(text);
    const Graph graph = LoadText(text).graph;
    CHECK(NamesOf(graph) == Names{"1", "2", "10"});
    CHECK(RowsOf(graph) == Rows{{1}, {0, 2}, {1}});
  }
}

TEST_CASE("loops and repeats are counted, and a loop keeps its node") {
  const LoadedGraph loaded = LoadText("1 2\n2 1\n1 2\n7 7\n");
  CHECK(RowsOf(loaded.graph) == Rows{{1}, {0}, {}});
  CHECK(loaded.format == "edgelist");
  CHECK(loaded.dropped_loops == 1);
  CHECK(loaded.dropped_repeats == 2);
}

TEST_CASE("labels keep their text and are ranked by value, or else bytewise") {
  for (const Names& names : std::vector<Names>{
           {"-9223372036854775808", "-10", "-9", "0", "67108863", "67108864",
            "123456789", "18446744073709551615"},
           {"-99999999999999999999", "-1", "007", "7", "08", "10",
            "18446744073709551616", "99999999999999999999"},
           {"-1", "10", "123456789012", "9", "9a", "B", "a", "a#b", "é"}}) {
    std::string text;
    for (size_t i = names.size() - 1; i > 0; --i) {
      text += names[i] + " " + names[i - 1] + "\n";
    }
    const Graph graph = LoadText(text).graph;
    CHECK(NamesOf(graph) == names);
    CHECK(RowsOf(graph) ==
          RowsOf(Generated(absl::StrCat("path:", names.size()))));
    for (const char* absent : {"", "5", "-0", "00", "-5", "zz"}) {
      CHECK_FALSE(graph.labels().Find(absent).has_value());
    }
  }
}

TEST_CASE("files of many blocks load alike at any thread count") {
  constexpr NodeIndex kNodes = 20000;
  std::mt19937 random(1);
  std::vector<Edge> edges;
  for (NodeIndex i = 0; i < 5 * kNodes; ++i) {
    edges.push_back({i % kNodes, static_cast<NodeIndex>(random() % kNodes)});
  }
  const Rows expected = NaiveRows(kNodes, edges);
  // Dense, gappy, sparse, partly large, huge, and text. Each keeps the order.
  for (const uint64_t step : {1ULL, 3ULL, 999ULL, 9999ULL, 1ULL << 49, 0ULL}) {
    CAPTURE(step);
    Names names;
    for (uint64_t v = 0; v < kNodes; ++v) {
      names.push_back(step != 0 ? absl::StrCat(v * step)
                                : absl::StrCat("n", 100000 + v));
    }
    std::shuffle(edges.begin(), edges.end(), random);
    std::string text;
    for (const Edge edge : edges) {
      absl::StrAppend(&text, names[edge.a], " ", names[edge.b], "\n");
    }
    for (const size_t threads : {1, 8}) {
      WithThreads(threads, [&] {
        const Graph graph = LoadText(text).graph;
        CHECK(RowsOf(graph) == expected);
        CHECK(NamesOf(graph) == names);
      });
    }
  }
}

TEST_CASE("the first bad line is named, wherever the blocks are cut") {
  for (size_t shift = 0; shift < 5; ++shift) {
    std::string text = "#" + std::string(shift, ' ') + "\r\n";
    for (int line = 2; line < 300000; ++line) {
      text += line < 150000 || line % 10000 != 1 ? "1 2\r\n" : "33\r\n";
    }
    WithThreads(4, [&] {
      CheckRefused(StatusOfText(text), "graph.txt, line 150001: an edge needs");
    });
  }
}

TEST_CASE("a line may be longer than a block, up to the limit") {
  const std::string label(3 * kBlockBytes, 'x');
  CHECK(NamesOf(LoadText("1 2\n2 " + label).graph) == Names{"1", "2", label});
  CheckRefused(StatusOfText("1 2\n" + std::string(2 * kLongestLine, '#')),
               "line 2: the line is longer than 64.0 MiB");
}

TEST_CASE("what is not an edge list is refused") {
  const std::map<std::string, std::string> causes = {
      {"", "holds no graph"},
      {"% nothing\n", "holds no graph"},
      {"1 2\n3 # note\n", "line 2: an edge needs two labels"},
      {"a \"b c\n", "line 1: a quote is never closed"},
      {"a \"b\"c\n", "a closing quote"},
      {"a \"\"\n", "an edge needs two labels"},
      {"a b\x01\n", "control character"},
      {std::string("1 2\0", 4), "binary"},
      {"a,b\nc\nd,e\n", "line 2: an edge needs two labels"},
      {"from,to\n1,2\n3,\n", "line 3: an edge needs two labels"},
      {"Weight,Target\n0.5,1\n", "only one of the columns"},
      {"w,Target,Source\n0.5,1,\n", "line 2: an edge needs two labels"},
      {"from,to\n", "holds no graph"},
      {"1,2,\"a\nb,c\n3,4,x\n", "line 1: a quote is never closed"},
      {"1,2,\"a\nb,c\n3,4,\"x\"\n", "line 1: a quote is never closed"},
      {"a,\"b\nc\"\nd,e\n", "holds a line break"},
      {"1 2\n1.23457E+18 3\n", "has been rounded"},
      {"\x1f\x8b\x08", "gzip stream is cut short"},
      {"\xff\xfe"
       "a",
       "UTF-16"}};
  for (const auto& bad : causes) {
    CheckRefused(StatusOfText(bad.first), bad.second);
  }
}

TEST_CASE("naming the format overrides the guess") {
  const Folder folder;
  const std::string path = folder.Write("graph", "u v\n1 2\n");
  CHECK(LoadGraph(path, {"edgelist"}).value().graph.nodes() == 4);
  CheckRefused(LoadGraph(path, {"xls"}).status(),
               "cannot read the format 'xls'");
  CHECK(LoadText("(0,0) (0,1)\n(0,1) #tag\n").graph.nodes() == 3);
}

TEST_CASE("a source is a file before it is a generator") {
  const Folder folder;
  const auto before = std::filesystem::current_path();
  std::filesystem::current_path(folder.Path(""));
  CHECK(LoadGraph("path:5").value().format == "generator");
  folder.Write("path:5", "1 2\n");
  CHECK(LoadGraph("path:5").value().graph.nodes() == 2);
  CheckRefused(LoadGraph("pth:5").status(), "did you mean 'path'?");
  CheckRefused(LoadGraph("grid").status(), "did you mean 'grid:AxB");
  CheckRefused(LoadGraph("a.txt").status(), "no file or generator 'a.txt'");
  CheckRefused(LoadGraph(".").status(), "Is a directory");
  std::filesystem::current_path(before);
}

TEST_CASE("a dash reads standard input") {
  const int saved = dup(STDIN_FILENO);
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], "a b\nb c", 7) == 7);
  close(ends[1]);
  dup2(ends[0], STDIN_FILENO);
  CHECK(LoadGraph("-").value().graph.edges() == 2);
  dup2(saved, STDIN_FILENO);
  close(saved);
  close(ends[0]);
}

}  // namespace
}  // namespace lockstep::testing
