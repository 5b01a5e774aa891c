#include <algorithm>
#include <cstring>

#include <lockstep/engine/audit/writes.h>

namespace lockstep::audit {
namespace {

using internal::LocalArray;

bool SameBytes(std::span<const std::byte> a, std::span<const std::byte> b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size()) == 0);
}

// Where a node's part starts, in any array but a set.
size_t StartOf(const LocalArray& array, size_t node) {
  if (array.kind == LocalArray::Kind::kPortMarks) return array.offsets[node];
  return node * (array.kind == LocalArray::Kind::kColumn ? sizeof(uint32_t)
                                                         : sizeof(uint64_t));
}

// A digest of the node's part of `bytes`, which are laid out as `array` is.
uint64_t ElementOf(const LocalArray& array, std::span<const std::byte> bytes,
                   size_t node) {
  uint64_t word = 0;
  if (array.kind == LocalArray::Kind::kSet) {
    std::memcpy(&word, &bytes[node / 64 * sizeof(word)], sizeof(word));
    return word >> (node % 64) & 1;
  }
  const size_t start = StartOf(array, node);
  const size_t size = StartOf(array, node + 1) - start;
  if (array.kind != LocalArray::Kind::kPortMarks) {
    std::memcpy(&word, &bytes[start], size);
    return word;
  }
  for (size_t port = 0; port < size; ++port) {
    if (bytes[start + port] != std::byte{0}) word = Mix(word + 1, port);
  }
  return word;
}

}  // namespace

std::span<const std::byte> WriteLog::Bytes(const LocalArray& array) const {
  return {static_cast<const std::byte*>(array.data),
          array.kind == LocalArray::Kind::kSet
              ? CeilDiv(nodes_, 64) * sizeof(uint64_t)
              : StartOf(array, nodes_)};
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
      if (ElementOf(array, bytes, node) != ElementOf(array, copy.bytes, node)) {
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
    varies |= ElementOf(array, Bytes(array), node) !=
              ElementOf(array, Bytes(array), 0);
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
