// The best seed of one block, chosen in many trees at once.
//
// Each observer knows under which seeds of the block it has a bad event. One
// convergecast adds up a counter for every seed, the root takes the seed with
// the fewest bad events, and one broadcast tells the tree. A tie goes to the
// smaller seed, and silence means seed 0.
//
// Model:  CONGEST, deterministic.
// Rounds: a pipelined convergecast of 16 counters and a broadcast, for every
//         four free bits. With more than four, a counter covers all the seeds
//         that go on from one value of the next four bits, low bits first.
// Source: Claim 5.6, which fixes one bit at a time. The least of the counters
//         is at most their mean, and that is all that conditional expectations
//         promise.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/algorithms/derandomize/ballot.h>

namespace lockstep {

// A set of the seeds of a block, at every node.
class SeedSets {
 public:
  struct Own {
    std::span<uint8_t> bytes;  // Seed i is bit i % 8 of byte i / 8.
    bool Has(uint32_t seed) const {
      return (bytes[seed / 8] >> (seed % 8) & 1) != 0;
    }
  };

  SeedSets(const Network& net, uint32_t free_bits)
      : free_bits_(free_bits),
        stride_(CeilDiv(uint64_t{1} << free_bits, 8)),
        bytes_(net.size() * stride_) {}

  uint32_t free_bits() const { return free_bits_; }

  struct View {
    uint8_t* bytes;
    size_t stride;
    Own At(NodeIndex node) const { return {{bytes + node * stride, stride}}; }
  };
  friend View ViewOf(SeedSets& sets) {
    return {sets.bytes_.data(), sets.stride_};
  }

 private:
  uint32_t free_bits_;
  size_t stride_;
  Buffer<uint8_t> bytes_;
};

// Gives every observer the seed of its tree. `bad` is read only at the nodes in
// `troubled`, which must be observers; the others have no bad event.
PerNode<uint8_t> BestSeeds(Network& net, const Regions& regions,
                           const NodeSet& troubled, SeedSets& bad);

Rounds BestSeedsRounds(const Knowledge& known, const Forest::Bounds& bounds,
                       uint32_t free_bits);

}  // namespace lockstep
