#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/graph/text_list.h>

namespace lockstep {

// Integers of one sign.
struct IntegerList {
  CountedVector<uint64_t> magnitudes;
  bool negative = false;
};

struct RankedLabels {
  Labels labels;
  Buffer<NodeIndex> ranks;  // For all the integers as given, then the texts.
};

// Puts distinct labels in rank order. Frees each list as soon as it is copied.
RankedLabels RankLabels(std::vector<IntegerList> integers,
                        std::vector<TextList> texts);

}  // namespace lockstep
