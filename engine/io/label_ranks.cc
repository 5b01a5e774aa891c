#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include <lockstep/engine/io/label_ranks.h>

namespace lockstep {
namespace {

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
  std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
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
  Buffer<NodeIndex> positions(texts.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::sort(positions.begin(), positions.end(), [&](NodeIndex a, NodeIndex b) {
    return LabelLess(order, texts[a], texts[b]);
  });
  TextList sorted;
  sorted.reserve(texts.size(), texts.bytes());
  Buffer<NodeIndex> ranks(texts.size());
  for (NodeIndex rank = 0; rank < texts.size(); ++rank) {
    sorted.push_back(texts[positions[rank]]);
    ranks[positions[rank]] = rank;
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
