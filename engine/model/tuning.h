// Every threshold by which the executor chooses how to spend its time. None of
// them changes an output or a count. Work is measured in pulled arcs: the time
// that a node takes to read one neighbour's broadcast.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lockstep {

// The thresholds that tests lower, to take small graphs down every path.
struct Tuning {
  enum class Delivery { kAutomatic, kSparse, kDense };
  Delivery delivery = Delivery::kAutomatic;
  // A stage with less work than this, in arcs, stays on one thread.
  uint64_t parallel_work = 15'000;
  // The edges of a node of this degree or more are shared among threads.
  uint64_t hub_degree = 1 << 15;
  // How many messages a thread sorts into its bins before they are emptied.
  uint64_t binned_messages = 1 << 15;
  // With more threads than this, flags are marked in one shared bitmap, since
  // to merge one of each thread's would take longer with every thread.
  uint64_t own_marks_threads = 4;
  // Per-port sends take a slot per arc if they use one arc in so many.
  uint64_t arcs_per_letter = 3;
  // Fewer letters than this are sorted in one go.
  uint64_t few_letters = 4096;
  // Up to this degree, a pushed broadcast only marks its receivers.
  uint64_t gathered_degree = 48;
};

namespace internal {

// What things cost, in pulled arcs.
inline constexpr uint64_t kNodeCost = 4;  // To look at a node.
// To reach a node whose state and letters are not in the cache.
inline constexpr uint64_t kMissCost = 40;
inline constexpr uint64_t kFlagPushCost = 1;
inline constexpr uint64_t kReducedPushCost = 5;
inline constexpr uint64_t kLetterPushCost = 7;
// To mark a receiver, which then fetches the message itself.
inline constexpr uint64_t kMarkCost = 3;
// To pack or unpack a node's mail on a virtual network.
inline constexpr uint64_t kParcelCost = 50;

// A phase loads its listeners page by page until it has sent one message for so
// many blocks of the graph. By then it is cheaper to load all that are left.
inline constexpr uint64_t kBlocksPerLazyMessage = 8;
// Above so many times the mean degree, a node is hub enough that the degree of
// the listeners is sampled, from about kDegreeSamples blocks.
inline constexpr uint64_t kSkewedDegree = 8;
inline constexpr size_t kDegreeSamples = 128;

// A step is thin if it has at most so many nodes to run in a block, on average
// over kThinSamples blocks. A program with letters or much state has the second
// bound, since each of its nodes misses the cache more often.
inline constexpr uint64_t kThinBlock = 3;
inline constexpr uint64_t kThinHeavyBlock = 16;
inline constexpr size_t kThinSamples = 8;
// A program that runs in blocks, and computes with numbers, does so where a
// block has at least so many nodes to run.
inline constexpr uint64_t kNodesForBlockStep = 10;
// The same on a graph with diagonals, where a block need not read its rows.
inline constexpr uint64_t kNodesForDiagonalStep = 4;
// Up to this degree, a thin step pushes its flags as they are sent.
inline constexpr uint64_t kEarlyPushDegree = 16;

// A graph is read by its diagonals (executor/diagonals.h) if it has at most
// kMostDiagonals, as found in kDiagonalSamples rows, and if one of their places
// in kDiagonalPlacesPerArc holds an arc.
inline constexpr size_t kMostDiagonals = 32;
inline constexpr uint64_t kDiagonalSamples = 64;
inline constexpr uint64_t kDiagonalPlacesPerArc = 4;
// They are looked for at the first step that uses one arc in so many, in a
// graph of at least kLeastDiagonalNodes.
inline constexpr uint64_t kArcsPerDiagonalMessage = 16;
inline constexpr uint64_t kLeastDiagonalNodes = 256;
// A step goes by diagonals if it has a message for every so many of their
// words.
inline constexpr uint64_t kDiagonalWordsPerMessage = 4;

// Port slots are used only by a step that runs one block in so many.
inline constexpr size_t kBlocksPerSlotBlock = 4;
// They are read in place if at most one in so many is silent.
inline constexpr uint64_t kArcsPerSilentSlot = 4;

// So many scattered nodes with little state stay in the cache between steps.
inline constexpr uint64_t kCachedNodes = 2048;
// Rows with a mean length below kShortRow need no prefetching if one node in
// kNodesPerReader reads its own: the processor sees them as one stream.
inline constexpr uint64_t kShortRow = 8;
inline constexpr uint64_t kNodesPerReader = 16;
// The most nodes that are prefetched or gathered for at once.
inline constexpr size_t kBatchNodes = 128;
// How many of a node's ports have their reduced words, or else their other
// messages, prefetched.
inline constexpr size_t kPrefetchedWords = 4;
inline constexpr size_t kPrefetchedMessages = 64;
// How many arcs ahead a pull prefetches broadcasts, and port slots.
inline constexpr size_t kPullLookahead = 96;
inline constexpr size_t kReverseLookahead = 48;
// A pull that may stop early reads so many words between two tests.
inline constexpr size_t kWordsPerTest = 4;

// A stage is cut into at most so many tasks for each thread.
inline constexpr size_t kTasksPerThread = 64;
// Between phases, a buffer of more bytes than this is given back.
inline constexpr size_t kLargeBuffer = size_t{32} << 20;

}  // namespace internal
}  // namespace lockstep
