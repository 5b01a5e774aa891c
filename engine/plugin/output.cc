#include <bit>
#include <cmath>

#include <lockstep/engine/base/real.h>
#include <lockstep/engine/plugin/output.h>

namespace lockstep {

bool Column::Has(NodeIndex node) const {
  if (!reals.empty()) return std::isfinite(reals[node]);
  return wide.empty() ? values[node] != kNone : wide[node] != kNoWide;
}

uint64_t Column::Key(NodeIndex node) const {
  if (!Has(node)) return kNoWide;
  if (!reals.empty()) return std::bit_cast<uint64_t>(reals[node] + 0.0);
  return wide.empty() ? values[node] : wide[node];
}

std::string Column::Text(NodeIndex node, const Labels& labels) const {
  if (!Has(node)) return "";
  if (!reals.empty()) return RealText(reals[node]);
  return kind == Kind::kNode ? labels.Text(values[node])
                             : std::to_string(Key(node));
}

}  // namespace lockstep
