#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/node_index.h>
#include <lockstep/engine/graph/text_list.h>

namespace lockstep {

// A label that can be kept as a number, because it prints back as it was read.
struct IntegerLabel {
  uint64_t magnitude = 0;
  bool negative = false;

  // Nullopt for "007", "+7", "-0", more than 64 bits, and anything else.
  static std::optional<IntegerLabel> Parse(std::string_view text);
  void AppendTo(std::string& out) const;

  bool operator==(const IntegerLabel&) const = default;
  bool operator<(const IntegerLabel& other) const {
    if (negative != other.negative) return negative;
    return negative ? magnitude > other.magnitude : magnitude < other.magnitude;
  }
};

// Whether `text` is any number of digits after an optional minus sign.
bool IsInteger(std::string_view text);

// kNumeric is for integers only. It puts equal values ("07", "7") bytewise.
enum class LabelOrder { kNumeric, kBytewise };
bool LabelLess(LabelOrder order, std::string_view a, std::string_view b);

// The names that a file gave its nodes, in rank order: numeric if all are
// integers, else bytewise. Immutable, and cheap to copy.
class Labels {
 public:
  // The labels 0 to count - 1.
  explicit Labels(NodeIndex count = 0) : count_(count) {}
  // Increasing integers, of which the first `negatives` are below zero.
  Labels(Buffer<uint64_t> magnitudes, NodeIndex negatives);
  // Texts that are increasing in `order`.
  Labels(TextList texts, LabelOrder order);

  NodeIndex size() const { return count_; }
  std::string Text(NodeIndex node) const;
  void AppendText(NodeIndex node, std::string& out) const;
  // The node whose label is exactly `text`.
  std::optional<NodeIndex> Find(std::string_view text) const;
  bool all_integers() const { return order_ == LabelOrder::kNumeric; }

 private:
  IntegerLabel Integer(NodeIndex node) const;

  NodeIndex count_;
  NodeIndex negatives_ = 0;
  LabelOrder order_ = LabelOrder::kNumeric;
  // At most one is set.
  std::shared_ptr<const Buffer<uint64_t>> magnitudes_;
  std::shared_ptr<const TextList> texts_;
};

}  // namespace lockstep
