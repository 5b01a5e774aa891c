#include <limits>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/model/lists.h>

namespace lockstep::internal {

void* TakeListRoom(ListStorage* storage, size_t count, size_t item_size) {
  if (count > std::numeric_limits<uint32_t>::max()) {
    FailLimit("one node's list would have more than 2^32 items");
  }
  return storage[ThreadIndex()].Take(CeilDiv(count * item_size, 8));
}

}  // namespace lockstep::internal
