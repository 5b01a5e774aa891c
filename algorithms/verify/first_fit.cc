#include <algorithm>
#include <bit>
#include <string>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/first_fit.h>

namespace lockstep {
namespace {

// For each node, the colours given so far to it and to its neighbours, in words
// of 64. The colours within k hops of a node are then those of the nodes within
// k - 1, which spares the walk its last and largest layer.
class NearbyColors {
 public:
  explicit NearbyColors(NodeIndex nodes) : first_words_(nodes) {}

  void Insert(NodeIndex node, uint32_t color) {
    (color < 64 ? first_words_[node] : later_words_[{node, color / 64}].mask) |=
        uint64_t{1} << (color % 64);
  }

  // The smallest colour that none of these nodes has nearby.
  uint32_t SmallestFree(std::span<const NodeIndex> nodes) {
    uint64_t taken = 0;
    for (const NodeIndex node : nodes) taken |= first_words_[node];
    uint32_t word = 0;
    while (~taken == 0) {
      ++word;
      for (const NodeIndex node : nodes) word = SkipFullWords(node, word);
      taken = 0;
      for (const NodeIndex node : nodes) {
        const auto found = later_words_.find({node, word});
        if (found != later_words_.end()) taken |= found->second.mask;
      }
    }
    return 64 * word + std::countr_one(taken);
  }

 private:
  struct Word {
    uint64_t mask = 0;
    uint32_t full_until = 0;  // The words from here up to that one are full.
  };

  uint32_t SkipFullWords(NodeIndex node, uint32_t word) {
    const auto first = later_words_.find({node, word});
    for (auto next = first;
         next != later_words_.end() && ~next->second.mask == 0;
         next = later_words_.find({node, word})) {
      word = std::max(word + 1, next->second.full_until);
      first->second.full_until = word;
    }
    return word;
  }

  Buffer<uint64_t> first_words_;
  absl::flat_hash_map<std::pair<NodeIndex, uint32_t>, Word> later_words_;
};

// Lists the nodes within some hops of a centre.
class BallLister {
 public:
  BallLister(const Graph& graph, uint64_t radius)
      : graph_(graph), radius_(radius), listed_(graph.nodes()) {}

  std::span<const NodeIndex> Around(NodeIndex center) {
    ball_ = {center};
    if (radius_ == 1) {
      const auto row = graph_.neighbors(center);
      ball_.insert(ball_.end(), row.begin(), row.end());
      return ball_;
    }
    listed_[center] = true;
    size_t next = 0;
    for (uint64_t hop = 0; hop < radius_ && next < ball_.size(); ++hop) {
      for (const size_t end = ball_.size(); next < end; ++next) {
        for (const NodeIndex other : graph_.neighbors(ball_[next])) {
          if (!std::exchange(listed_[other], true)) ball_.push_back(other);
        }
      }
    }
    for (const NodeIndex node : ball_) listed_[node] = false;
    return ball_;
  }

 private:
  const Graph& graph_;
  uint64_t radius_;
  Buffer<bool> listed_;
  std::vector<NodeIndex> ball_;
};

struct Visit {
  double score;
  NodeId id;
  NodeIndex node;
};

Buffer<Visit> VisitsInOrder(const Evidence& evidence,
                            std::span<const double> scores) {
  const std::vector<NodeIndex> nodes = evidence.input.subset.Members();
  Buffer<Visit> visits(nodes.size());
  std::ranges::transform(nodes, visits.begin(), [&](NodeIndex node) {
    return Visit{scores[node], evidence.id(node), node};
  });
  std::ranges::sort(visits, [](const Visit& a, const Visit& b) {
    return a.score != b.score ? a.score > b.score : a.id < b.id;
  });
  return visits;
}

}  // namespace

Verdict VerifyFirstFit(const Evidence& evidence, uint64_t k,
                       std::span<const double> scores) {
  const Graph& graph = evidence.graph;
  const auto& columns = evidence.output.columns;
  if (columns.empty() || columns.front().values.size() != graph.nodes() ||
      scores.size() != graph.nodes()) {
    return {.failure = "the output lacks the colours, or their order"};
  }
  const Buffer<uint32_t>& colors = columns.front().values;
  const auto describe = [&](NodeIndex node) {
    return absl::StrCat("node ", verify::Name(graph, node), " has ",
                        colors[node] == Column::kNone
                            ? "no colour"
                            : absl::StrCat("the colour ", colors[node]));
  };
  uint64_t count = 0;
  std::string failure;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (colors[node] == Column::kNone) continue;
    count = std::max(count, uint64_t{colors[node]} + 1);
    if (failure.empty() && !evidence.input.subset.Contains(node)) {
      failure = describe(node) + ", but is not in the subset";
    }
  }
  Verdict verdict = {{{"colors", count}}, failure};
  if (!failure.empty()) return verdict;

  NearbyColors nearby(graph.nodes());
  BallLister balls(graph, k - 1);
  const Buffer<Visit> visits = VisitsInOrder(evidence, scores);
  for (size_t i = 0; i < visits.size(); ++i) {
    // The order jumps about in memory, so later rows are asked for early.
    constexpr size_t kAhead = 8;
    if (i + 2 * kAhead < visits.size()) {
      __builtin_prefetch(&graph.offsets()[visits[i + 2 * kAhead].node]);
      __builtin_prefetch(graph.neighbors(visits[i + kAhead].node).data());
    }
    const NodeIndex node = visits[i].node;
    const uint32_t color = nearby.SmallestFree(balls.Around(node));
    if (colors[node] != color) {
      verdict.failure =
          absl::StrCat(describe(node), ", but first fit gives it ", color);
      break;
    }
    nearby.Insert(node, color);
    for (const NodeIndex other : graph.neighbors(node)) {
      nearby.Insert(other, color);
    }
  }
  return verdict;
}

}  // namespace lockstep
