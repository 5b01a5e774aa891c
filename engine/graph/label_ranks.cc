#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/label_ranks.h>

namespace lockstep {
namespace {

// Splits at the median until the parts are small, and sorts those in parallel.
template <class Item>
void SortInParts(std::span<Item> items, const auto& less) {
  if (items.size() < 1 << 16 || ThreadCount() == 1) {
    return std::sort(items.begin(), items.end(), less);
  }
  const size_t half = items.size() / 2;
  std::nth_element(items.begin(), items.begin() + half, items.end(), less);
  ParallelFor(2, 1, [&](size_t begin, size_t end) {
    if (begin == 0) SortInParts(items.first(half), less);
    if (end == 2) SortInParts(items.subspan(half), less);
  });
}

RankedLabels RankIntegers(std::vector<IntegerList>& lists, size_t count) {
  struct Item {
    uint64_t magnitude;
    NodeIndex position;
    bool negative;
  };
  Buffer<Item> items(count);
  NodeIndex position = 0;
  NodeIndex negatives = 0;
  for (IntegerList& list : lists) {
    for (const uint64_t magnitude : std::exchange(list.magnitudes, {})) {
      items[position] = {magnitude, position, list.negative};
      ++position;
      negatives += list.negative ? 1 : 0;
    }
  }
  SortInParts(std::span(items), [](const Item& a, const Item& b) {
    return IntegerLabel{a.magnitude, a.negative} <
           IntegerLabel{b.magnitude, b.negative};
  });
  Buffer<uint64_t> magnitudes(count);
  Buffer<NodeIndex> ranks(count);
  for (NodeIndex rank = 0; rank < count; ++rank) {
    magnitudes[rank] = items[rank].magnitude;
    ranks[items[rank].position] = rank;
  }
  return {Labels(std::move(magnitudes), negatives), std::move(ranks)};
}

RankedLabels RankTexts(const TextList& texts) {
  LabelOrder order = LabelOrder::kNumeric;
  for (size_t i = 0; i < texts.size(); ++i) {
    if (!IsInteger(texts[i])) order = LabelOrder::kBytewise;
  }
  // The first bytes in which texts differ settle most comparisons, without a
  // cache miss.
  size_t shared = texts[0].size();
  for (size_t i = 1; i < texts.size() && shared != 0; ++i) {
    const std::string_view first = texts[0].substr(0, shared);
    shared = std::ranges::mismatch(first, texts[i]).in1 - first.begin();
  }
  struct Item {
    uint64_t key;
    NodeIndex position;
  };
  Buffer<Item> items(texts.size());
  for (NodeIndex i = 0; i < texts.size(); ++i) {
    const std::string_view rest =
        order == LabelOrder::kBytewise ? texts[i].substr(shared, 8) : "";
    items[i].position = i;
    for (size_t j = 0; j < rest.size(); ++j) {
      items[i].key |= uint64_t{static_cast<unsigned char>(rest[j])}
                      << (56 - 8 * j);
    }
  }
  SortInParts(std::span(items), [&](const Item& a, const Item& b) {
    return a.key != b.key
               ? a.key < b.key
               : LabelLess(order, texts[a.position], texts[b.position]);
  });
  TextList sorted;
  sorted.reserve(texts.size(), texts.bytes());
  Buffer<NodeIndex> ranks(texts.size());
  for (NodeIndex rank = 0; rank < texts.size(); ++rank) {
    if (rank + size_t{32} < texts.size()) {
      texts.PrefetchPlace(items[rank + 32].position);
      __builtin_prefetch(texts[items[rank + 16].position].data());
    }
    sorted.push_back(texts[items[rank].position]);
    ranks[items[rank].position] = rank;
  }
  return {Labels(std::move(sorted), order), std::move(ranks)};
}

}  // namespace

RankedLabels RankLabels(std::vector<IntegerList> integers,
                        std::vector<TextList> texts) {
  size_t numbers = 0;
  for (const IntegerList& list : integers) numbers += list.magnitudes.size();
  size_t count = numbers;
  size_t bytes = 21 * numbers;  // A sign and 20 digits.
  for (const TextList& list : texts) {
    count += list.size();
    bytes += list.bytes();
  }
  if (count == numbers) return RankIntegers(integers, count);

  TextList all;
  all.reserve(count, bytes);
  for (IntegerList& list : integers) {
    for (const uint64_t magnitude : std::exchange(list.magnitudes, {})) {
      std::string text;
      IntegerLabel{magnitude, list.negative}.AppendTo(text);
      all.push_back(text);
    }
  }
  for (TextList& list : texts) {
    for (size_t i = 0; i < list.size(); ++i) all.push_back(list[i]);
    list = {};
  }
  return RankTexts(all);
}

}  // namespace lockstep
