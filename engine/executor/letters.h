#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/node_index.h>

namespace lockstep::internal {

// A message to one neighbour. Its bytes follow this header.
struct Letter {
  const Letter* next;  // To the same receiver.
  NodeIndex sender;
  NodeIndex receiver;

  std::byte* message() { return reinterpret_cast<std::byte*>(this + 1); }
  const std::byte* message() const {
    return reinterpret_cast<const std::byte*>(this + 1);
  }
};

// The letters that one thread wrote in one step. All have the same size.
// Appending may move them.
class LetterLog {
 public:
  static constexpr size_t Stride(size_t message_size) {
    return sizeof(Letter) + (message_size + 7) / 8 * 8;
  }

  // Returns the room for the message.
  std::byte* Append(NodeIndex sender, NodeIndex receiver, size_t message_size) {
    const size_t stride = Stride(message_size);
    if ((size_ + 1) * stride > bytes_.size()) Grow(stride);
    Letter& letter = At(size_++, message_size);
    letter = {nullptr, sender, receiver};
    return letter.message();
  }

  Letter& At(size_t index, size_t message_size) {
    return *reinterpret_cast<Letter*>(&bytes_[index * Stride(message_size)]);
  }
  size_t size() const { return size_; }
  void Clear() { size_ = 0; }
  size_t capacity_bytes() const { return bytes_.size(); }

 private:
  [[gnu::noinline]] void Grow(size_t stride) {
    Buffer<std::byte> larger(2 * bytes_.size() + 64 * stride);
    std::copy_n(bytes_.data(), size_ * stride, larger.data());
    bytes_ = std::move(larger);
  }

  Buffer<std::byte> bytes_;
  size_t size_ = 0;
};

}  // namespace lockstep::internal
