// Many labels of every length, on several threads.
#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/engine/io/tables/sample.h>

namespace lockstep::testing {
namespace {

TEST_CASE("each text label gets one node, in bytewise order") {
  // They share a start, and differ up to and beyond the 8th and 11th byte.
  std::vector<std::string> texts;
  for (uint64_t i = 0; i < 150'000; ++i) {
    texts.push_back("v" + std::string(Mix(i) % 12, i % 3 == 0 ? '\xe9' : 'a') +
                    std::to_string(Mix(i, 1) % 20'000));
  }
  const std::set<std::string> distinct(texts.begin(), texts.end());
  WithThreads(4, [&] {
    LabeledEdges edges(1);
    for (size_t i = 1; i < texts.size(); ++i)
      edges.Add(0, texts[i - 1], texts[i]);
    const Graph graph = std::move(edges).Build().graph;
    std::vector<std::string> labels;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      labels.push_back(graph.labels().Text(node));
    }
    REQUIRE(std::ranges::equal(labels, distinct));
    size_t missing = 0;
    for (size_t i = 1; i < texts.size(); ++i) {
      const NodeIndex a = graph.labels().Find(texts[i - 1]).value();
      const NodeIndex b = graph.labels().Find(texts[i]).value();
      missing += a != b && !std::ranges::binary_search(graph.neighbors(a), b);
    }
    CHECK(missing == 0);
  });
}

TEST_CASE("a run of edges from one label may cross chunks and small edges") {
  constexpr NodeIndex kLeaves = 3 * kChunkEdges / 2;
  LabeledEdges edges(1);
  for (NodeIndex leaf = 0; leaf < kLeaves; ++leaf) {
    edges.Add(0, "hub", std::to_string(leaf));
    if (leaf % 100'000 == 7) edges.SmallEdges(0).Add({1, 2});
    if (leaf % 100'000 == 9) edges.Add(0, "3", "4");
  }
  const Graph graph = std::move(edges).Build().graph;
  CHECK(graph.degree(graph.labels().Find("hub").value()) == kLeaves);
  CHECK(graph.edges() == kLeaves + 2);
}

TEST_CASE("integer labels of every length keep their value") {
  const std::string digits = "12345678901234567890";
  for (size_t size = 1; size <= digits.size(); ++size) {
    const std::string text = digits.substr(0, size);
    CHECK(IntegerLabel::Parse(text).value().magnitude == std::stoull(text));
    for (size_t i = 0; i < size; ++i) {
      for (const char* other : {"/", ":", "\xb1"}) {
        CHECK(!IntegerLabel::Parse(std::string(text).replace(i, 1, other)));
      }
    }
  }
  CHECK(!IntegerLabel::Parse("18446744073709551616"));
}

TEST_CASE("a semicolon in one label is not the separator") {
  CHECK(tables::ChooseSeparator("from,to,weight\na,b,1\nb,c,1\nc,d;e,2\n",
                                "") == ',');
  CHECK(tables::ChooseSeparator("from;to;weight\na;b;1,5\nb;c;2,5\n", "") ==
        ';');
}

}  // namespace
}  // namespace lockstep::testing
