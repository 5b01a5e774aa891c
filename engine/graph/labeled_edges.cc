#include <algorithm>
#include <array>
#include <atomic>
#include <utility>
#include <vector>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/interner.h>
#include <lockstep/engine/graph/label_ranks.h>
#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {
namespace {

constexpr NodeIndex kSmall = LabeledEdges::kSmallIntegers;

// Labels are spread over shards, so that workers seldom want the same lock.
// The shards of non-negative integers come first, then negative, then text.
constexpr uint32_t kShardsPerKind = 32;
constexpr uint32_t kIntegerShards = 2 * kShardsPerKind;
constexpr uint32_t kShards = 3 * kShardsPerKind;
constexpr size_t kBatch = 256;

// Most files list a node's edges together. This code stands for the first label
// of the edge before, and spares a lookup.
constexpr NodeIndex kDitto = kNoNode;

NodeIndex CodeOf(uint32_t shard, uint64_t number) {
  const uint64_t code = kSmall + number * kShards + shard;
  if (code >= kMaxNodes) FailLimit("the file has too many distinct labels");
  return static_cast<NodeIndex>(code);
}

// The small integers that occur, and the rank of each among them.
class SmallIntegers {
 public:
  explicit SmallIntegers(EdgeChunks& chunks) : used_(Bound(chunks)) {
    ForEachEdge(chunks, [words = used_.words().data()](Edge edge) {
      Mark(words, edge.a);
      Mark(words, edge.b);
    });
    before_ = Buffer<NodeIndex>(used_.words().size());
    for (size_t w = 0; w < before_.size(); ++w) {
      before_[w] = count_;
      count_ += CountBits(used_.words()[w]);
    }
  }

  NodeIndex count() const { return count_; }
  NodeIndex bound() const { return used_.universe(); }
  std::vector<NodeIndex> Values() const { return used_.Members(); }
  NodeIndex Rank(NodeIndex value) const {
    return before_[value / 64] +
           CountBits(used_.words()[value / 64] & LowBits(value % 64));
  }

 private:
  static NodeIndex Bound(EdgeChunks& chunks) {
    std::vector<NodeIndex> bounds(chunks.size() + 1);
    ParallelFor(chunks.size(), 1, [&](size_t begin, size_t end) {
      NodeIndex bound = 0;
      const auto above = [](NodeIndex code) {
        return code < kSmall ? code + 1 : 0;
      };
      for (size_t c = begin; c < end; ++c) {
        for (const Edge edge : chunks[c].edges()) {
          bound = std::max(bound, std::max(above(edge.a), above(edge.b)));
        }
      }
      bounds[begin] = bound;
    });
    return *std::max_element(bounds.begin(), bounds.end());
  }

  // Most bits are already set, so threads mostly share the words unchanged.
  static void Mark(uint64_t* words, NodeIndex code) {
    if (code >= kSmall) return;
    const std::atomic_ref word(words[code / 64]);
    const uint64_t bit = uint64_t{1} << code % 64;
    if ((word.load(std::memory_order_relaxed) & bit) == 0) {
      word.fetch_or(bit, std::memory_order_relaxed);
    }
  }

  NodeSet used_;
  Buffer<NodeIndex> before_;
  NodeIndex count_ = 0;
};

template <class Map>
void Renumber(EdgeChunks& chunks, Map map) {
  ForEachEdge(chunks, [map](Edge& edge) { edge = {map(edge.a), map(edge.b)}; });
}

// The common case, in which every label is a small integer.
Labels RankSmall(EdgeChunks& chunks, const SmallIntegers& small) {
  if (small.count() == small.bound()) return Labels(small.count());
  const std::vector<NodeIndex> values = small.Values();
  if (small.bound() / 4 <= small.count()) {
    Buffer<NodeIndex> ranks(small.bound());
    for (NodeIndex i = 0; i < values.size(); ++i) ranks[values[i]] = i;
    Renumber(chunks, [table = ranks.data()](NodeIndex v) { return table[v]; });
  } else {
    Renumber(chunks, [&small](NodeIndex v) { return small.Rank(v); });
  }
  Buffer<uint64_t> magnitudes(values.size());
  std::copy(values.begin(), values.end(), magnitudes.begin());
  return {std::move(magnitudes), 0};
}

}  // namespace

class LabeledEdges::State {
 public:
  explicit State(size_t workers) : workers_(workers) {}

  EdgeAppender& Edges(size_t worker) { return workers_[worker].edges; }

  void Add(size_t worker, std::string_view a, std::string_view b) {
    Worker& own = workers_[worker];
    const bool follows =
        own.run_end != nullptr && own.run_end == own.edges.predecessor();
    Edge& edge = own.edges.Add({kDitto, 0});
    if (follows && a == own.run_label) {
      own.run_end = &edge;
    } else if (Encode(worker, a, edge.a)) {
      own.run_end = &edge;
      own.run_label = a;
    }
    Encode(worker, b, edge.b);
  }

  // Sets `code` now, or returns true and does so when the label is interned.
  bool Encode(size_t worker, std::string_view label, NodeIndex& code) {
    const auto integer = IntegerLabel::Parse(label);
    if (integer && !integer->negative && integer->magnitude < kSmall) {
      code = static_cast<NodeIndex>(integer->magnitude);
      return false;
    }
    Brief brief =
        integer ? Brief::OfMagnitude(integer->magnitude) : Brief::OfText(label);
    const uint32_t kind = !integer ? 2 : integer->negative ? 1 : 0;
    const auto shard = static_cast<uint32_t>(brief.Hash() % kShardsPerKind) +
                       kind * kShardsPerKind;
    Batch& batch = workers_[worker].batches[shard];
    if (brief.is_hash()) {
      brief.number = static_cast<uint32_t>(batch.long_texts.size());
      batch.long_texts.push_back(label);
    }
    batch.labels.push_back(brief);
    batch.codes.push_back(&code);
    if (batch.codes.size() == kBatch) Flush(shard, batch);
    return true;
  }

  // Replaces every code by the rank of its label.
  Labels Finish(EdgeChunks& chunks) {
    for (Worker& worker : workers_) {
      for (uint32_t s = 0; s < kShards; ++s) Flush(s, worker.batches[s]);
      worker.edges.MoveTo(chunks);
    }
    workers_.clear();
    const SmallIntegers small(chunks);
    std::vector<IntegerList> integers(1);
    std::vector<TextList> texts;
    std::array<NodeIndex, kShards + 1> first = {small.count()};
    for (uint32_t s = 0; s < kShards; ++s) {
      size_t size = 0;
      if (s < kIntegerShards) {
        integers.push_back({shards_[s].TakeMagnitudes(), s >= kShardsPerKind});
        size = integers.back().magnitudes.size();
      } else {
        size = texts.emplace_back(shards_[s].TakeTexts()).size();
      }
      first[s + 1] = first[s] + static_cast<NodeIndex>(size);
    }
    if (first.back() == small.count()) return RankSmall(chunks, small);

    for (const NodeIndex value : small.Values()) {
      integers[0].magnitudes.push_back(value);
    }
    RankedLabels ranked = RankLabels(std::move(integers), std::move(texts));
    const auto rank = [&](NodeIndex code) {
      if (code < kSmall) return ranked.ranks[small.Rank(code)];
      code -= kSmall;
      return ranked.ranks[first[code % kShards] + code / kShards];
    };
    ForEachEdge(chunks, [&](Edge& edge) {
      edge = {edge.a == kDitto ? (&edge - 1)->a : rank(edge.a), rank(edge.b)};
    });
    return std::move(ranked.labels);
  }

 private:
  // Labels that wait for one shard, and where their codes go.
  struct Batch {
    std::vector<Brief> labels;
    TextList long_texts;
    std::vector<NodeIndex*> codes;
  };

  struct Worker {
    EdgeAppender edges;
    // The latest edge whose first label is not a small integer, and that label.
    const Edge* run_end = nullptr;
    std::string run_label;
    std::array<Batch, kShards> batches;
  };

  void Flush(uint32_t shard, Batch& batch) {
    shards_[shard].Intern(batch.labels, batch.long_texts);
    for (size_t i = 0; i < batch.codes.size(); ++i) {
      *batch.codes[i] = CodeOf(shard, batch.labels[i].number);
    }
    batch.labels.clear();
    batch.long_texts.clear();
    batch.codes.clear();
  }

  std::vector<Worker> workers_;
  std::array<Interner, kShards> shards_;
};

LabeledEdges::LabeledEdges(size_t workers)
    : state_(std::make_unique<State>(workers)) {}

LabeledEdges::~LabeledEdges() = default;

void LabeledEdges::Add(size_t worker, std::string_view a, std::string_view b) {
  state_->Add(worker, a, b);
}

EdgeAppender& LabeledEdges::SmallEdges(size_t worker) {
  return state_->Edges(worker);
}

BuiltGraph LabeledEdges::Build() && {
  EdgeChunks chunks;
  Labels labels = state_->Finish(chunks);
  BuiltGraph built = BuildGraph(std::move(chunks), std::move(labels));
  built.dropped_loops -= nodes_added_;
  return built;
}

}  // namespace lockstep
