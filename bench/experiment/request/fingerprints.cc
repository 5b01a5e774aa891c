#include <bit>
#include <span>

#include <absl/strings/str_format.h>

#include <lockstep/bench/experiment/request/fingerprints.h>
#include <lockstep/engine/base/bits.h>

namespace lockstep::experiment {
namespace {

template <class Number>
uint64_t BitsOf(Number number) {
  if constexpr (std::is_same_v<Number, double>) {
    return std::bit_cast<uint64_t>(number);
  } else {
    return number;
  }
}

// Each item is mixed with its position, and none waits for the one before.
template <class Items>
uint64_t Digest(uint64_t key, const Items& items) {
  uint64_t sum = 0;
  uint64_t salt = key;
  for (const auto item : items)
    sum += Mix((salt += kGoldenRatio) ^ BitsOf(item));
  return Mix(key, sum);
}

}  // namespace

std::string Fingerprint(const Graph& graph) {
  uint64_t digest = Digest(Digest(0, graph.offsets()), graph.targets());
  std::string label;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    label.clear();
    graph.labels().AppendText(node, label);
    digest =
        Digest(digest, std::span(reinterpret_cast<const uint8_t*>(label.data()),
                                 label.size()));
  }
  return absl::StrFormat("%016x", digest);
}

std::string Fingerprint(const NodeSet& subset) {
  return absl::StrFormat("%016x", Digest(0, subset.words()));
}

std::string Fingerprint(const std::vector<InputValues>& columns) {
  uint64_t digest = 0;
  for (const InputValues& column : columns) {
    digest = std::visit(
        [&](const auto& cells) { return Digest(digest, cells); }, column);
  }
  return absl::StrFormat("%016x", digest);
}

std::string Fingerprint(std::span<const double> weights) {
  return absl::StrFormat("%016x", Digest(0, weights));
}

}  // namespace lockstep::experiment
