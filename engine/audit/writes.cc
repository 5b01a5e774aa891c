#include <algorithm>
#include <cstring>

#include <lockstep/engine/audit/writes.h>

namespace lockstep::audit {
namespace {

using internal::LocalArray;

bool SameBytes(std::span<const std::byte> a, std::span<const std::byte> b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size()) == 0;
}

uint32_t ElementOf(LocalArray::Kind kind, std::span<const std::byte> bytes,
                   size_t node) {
  if (kind == LocalArray::Kind::kSet) {
    uint64_t word = 0;
    std::memcpy(&word, &bytes[node / 64 * sizeof(word)], sizeof(word));
    return word >> (node % 64) & 1;
  }
  uint32_t value = 0;
  std::memcpy(&value, &bytes[node * sizeof(value)], sizeof(value));
  return value;
}

}  // namespace

std::span<const std::byte> WriteLog::Bytes(const LocalArray& array) const {
  return {static_cast<const std::byte*>(array.data),
          array.kind == LocalArray::Kind::kSet
              ? CeilDiv(nodes_, 64) * sizeof(uint64_t)
              : nodes_ * sizeof(uint32_t)};
}

void WriteLog::Look(std::span<const LocalArray> locals, const Write& write) {
  for (const LocalArray& array : locals) {
    if (array.kind == LocalArray::Kind::kOther) continue;
    const auto bytes = Bytes(array);
    Copy& copy = copies_[array.data];
    if (copy.identity != array.identity) {
      copy = {array.kind,
              array.identity,
              {bytes.begin(), bytes.end()},
              std::vector<Write>(nodes_)};
    }
    if (SameBytes(bytes, copy.bytes)) continue;
    for (NodeIndex node = 0; node < nodes_; ++node) {
      if (ElementOf(array.kind, bytes, node) !=
          ElementOf(array.kind, copy.bytes, node)) {
        copy.writes[node] = write;
      }
    }
    copy.bytes.assign(bytes.begin(), bytes.end());
  }
}

std::span<const WriteLog::Write> WriteLog::WritesTo(const LocalArray& array,
                                                    bool or_copy) const {
  const auto matches = [&](const Copy& copy) {
    return copy.kind == array.kind && SameBytes(copy.bytes, Bytes(array));
  };
  const auto own = copies_.find(array.data);
  if (own != copies_.end() && matches(own->second) &&
      (array.identity == 0 || array.identity == own->second.identity)) {
    return own->second.writes;
  }

  // Arrays that hold one value throughout are equal by chance.
  bool varies = false;
  for (NodeIndex node = 1; or_copy && node < nodes_; ++node) {
    varies |= ElementOf(array.kind, Bytes(array), node) !=
              ElementOf(array.kind, Bytes(array), 0);
  }
  if (!varies) return {};
  // Of several, the one that was ready first speaks for the algorithm.
  std::span<const Write> earliest;
  const auto end_of = [](std::span<const Write> writes) {
    return std::ranges::max(writes, {}, &Write::round).round;
  };
  for (const auto& [address, copy] : copies_) {
    if (!matches(copy)) continue;
    if (earliest.empty() || end_of(copy.writes) < end_of(earliest)) {
      earliest = copy.writes;
    }
  }
  return earliest;
}

}  // namespace lockstep::audit
