// Small loops over the 64 values of a block of nodes, in vector instructions.
//
// They are compiled once for each instruction set, and called through a table
// that is chosen when it is first needed. So one binary suits every processor,
// and code that uses them needs neither Highway nor special compiler flags.
//
// Every pointer is to 64 values, with no demand on alignment. A result may
// overwrite an operand. A mask has a bit for each of the 64.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace lockstep::internal {

enum class Arithmetic {
  kAdd,
  kSubtract,
  kMultiply,
  kAnd,
  kOr,
  kXor,
  kMin,
  kMax,
  kShiftLeft,
  kShiftRight
};
enum class Relation { kLess, kGreater, kEqual, kOverlaps };

// `Operand` is a pointer to 64 values, or one T that stands for all of them.
template <class T, class Operand>
struct OperandKernels {
  // Indexed by Arithmetic. A shift counts modulo the width of T.
  std::array<void (*)(const T* left, Operand right, T* out), 10> combine;
  // Indexed by Relation. Two values overlap if they have a set bit in common.
  std::array<uint64_t (*)(const T* left, Operand right), 4> compare;
  void (*select)(uint64_t mask, Operand if_set, const T* otherwise, T* out);
};

template <class T>
struct NumberKernels {
  OperandKernels<T, const T*> with_each;
  OperandKernels<T, T> with_one;
  // Writes first, first + stride, first + 2 * stride and so on.
  void (*count_from)(T first, T stride, T* out);
};

struct DegreeSum {
  uint64_t arcs = 0;
  uint64_t connected = 0;  // The mask, without the nodes that have no edge.
};

struct VectorKernels {
  template <class T>
  const NumberKernels<T>& of() const {
    if constexpr (std::is_same_v<T, uint32_t>) {
      return narrow;
    } else {
      return wide;
    }
  }

  NumberKernels<uint32_t> narrow;
  NumberKernels<uint64_t> wide;
  void (*widen)(const uint32_t* values, uint64_t* out);
  void (*truncate)(const uint64_t* values, uint32_t* out);
  // Adds `stride` to the states in `mask`, and writes Mix(state) >> shift.
  void (*draw)(uint64_t mask, uint64_t stride, int shift, uint64_t* states,
               uint64_t* out);
  // Reads 65 offsets of a graph's rows.
  DegreeSum (*sum_degrees)(uint64_t mask, const uint64_t* offsets);
  // The same from words that each have a bit for one arc of each node.
  DegreeSum (*sum_arcs)(uint64_t mask, const uint64_t* words, size_t count);
  // The set bits in any number of words.
  uint64_t (*count_bits)(const uint64_t* words, size_t count);
};

// The tables are constants, so no ordering is needed to read one.
extern constinit std::atomic<const VectorKernels*> chosen_kernels;

// Chooses the best table that the processor can run, and returns it.
const VectorKernels& ChooseKernels();

inline const VectorKernels& Kernels() {
  const VectorKernels* chosen = chosen_kernels.load(std::memory_order_relaxed);
  if (chosen == nullptr) [[unlikely]] {
    return ChooseKernels();
  }
  return *chosen;
}

}  // namespace lockstep::internal
