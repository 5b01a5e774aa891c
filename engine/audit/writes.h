// When each node last changed its element of the arrays that may become the
// output, found by comparing copies of them.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include <lockstep/engine/model/locals.h>

namespace lockstep::audit {

class WriteLog {
 public:
  struct Write {
    uint64_t round = 0;  // 0 also for an element that no step has changed.
    uint32_t phase = 0;
    bool in_local = false;  // It was made in Network::Local.
  };

  explicit WriteLog(NodeIndex nodes) : nodes_(nodes) {}

  // Notes whatever has changed in `locals` as made by `write`.
  void Look(std::span<const internal::LocalArray> locals, const Write& write);

  // Each node's last write to `array`; empty if steps never had it as it is
  // now. With `or_copy`, another array with the same content will do.
  std::span<const Write> WritesTo(const internal::LocalArray& array,
                                  bool or_copy) const;

 private:
  struct Copy {
    internal::LocalArray::Kind kind;
    uint64_t identity;
    std::vector<std::byte> bytes;
    std::vector<Write> writes;
  };

  std::span<const std::byte> Bytes(const internal::LocalArray& array) const;

  NodeIndex nodes_;
  std::map<const void*, Copy> copies_;
};

}  // namespace lockstep::audit
