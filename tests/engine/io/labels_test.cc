// Many labels of every length, on several threads.
#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/io/labeled_edges.h>
#include <lockstep/engine/io/tables/separator.h>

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

TEST_CASE("a semicolon in one label is not the separator") {
  CHECK(tables::ChooseSeparator("from,to,weight\na,b,1\nb,c,1\nc,d;e,2\n",
                                "") == ',');
  CHECK(tables::ChooseSeparator("from;to;weight\na;b;1,5\nb;c;2,5\n", "") ==
        ';');
}

}  // namespace
}  // namespace lockstep::testing
