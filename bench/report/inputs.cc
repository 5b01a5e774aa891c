#include <span>

#include <absl/strings/str_format.h>

#include <lockstep/bench/report/inputs.h>
#include <lockstep/engine/base/bits.h>

namespace lockstep::report {
namespace {

// Each item is mixed with its position, and none waits for the one before.
template <class Items>
uint64_t Digest(uint64_t key, const Items& items) {
  uint64_t sum = 0;
  uint64_t salt = key;
  for (const uint64_t item : items) sum += Mix((salt += kGoldenRatio) ^ item);
  return Mix(key, sum);
}

template <class T>
bool Conflict(const std::optional<T>& a, const std::optional<T>& b) {
  return a && b && *a != *b;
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

std::optional<std::string> ChangedInput(const Inputs& a, const Inputs& b) {
  if (Conflict(a.graph_fingerprint, b.graph_fingerprint) ||
      Conflict(a.nodes, b.nodes) || Conflict(a.edges, b.edges) ||
      Conflict(a.max_degree, b.max_degree)) {
    return "graph";
  }
  if (Conflict(a.subset_fingerprint, b.subset_fingerprint)) return "subset";
  return std::nullopt;
}

}  // namespace lockstep::report
