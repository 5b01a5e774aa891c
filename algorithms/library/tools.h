// The trees, the derandomizer and the simulation on G^s[Q], as plugins from
// outside the project call them. docs/tools.md gives their rounds.
//
// ComponentTrees is the way into the trees. It elects a leader in each
// component and builds a BFS tree, on which the component can then spread and
// gather values, agree on a hash, and detect that a phase is over. A
// RootedForest uses that detection to do the same casts on a plugin's own
// trees. PowerGraph is apart from these, and needs no leader.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include <lockstep/algorithms/derandomize/derandomizer.h>
#include <lockstep/algorithms/power/power_network.h>
#include <lockstep/algorithms/trees/rooted_forest.h>
#include <lockstep/algorithms/trees/spanning_tree.h>
#include <lockstep/algorithms/trees/until_quiet.h>

namespace lockstep {

// One function of a family in which the values of any 8 log n IDs are
// independent and uniform. That holds for a function drawn at random, and not
// within the blocks of 16 that FixSeed tries; it is the count of bad events
// that vouches for the one found. It is valid during the call that receives it.
class SeedHash {
 public:
  SeedHash(const SeedBlock& block, uint32_t seed)
      : block_(block), seed_(seed) {}
  uint32_t operator()(NodeId id) const { return block_.Hash(id, seed_); }

 private:
  const SeedBlock& block_;
  uint32_t seed_;
};

// A leader and a BFS tree in each component. From its making to the end of the
// open budgeted phase, each component keeps time by the height of its own tree.
class ComponentTrees {
 public:
  // Elects among `candidates`. A component that has none sits out all that
  // follows. The network must outlive this.
  ComponentTrees(Network& net, const NodeSet& candidates);
  ComponentTrees(const ComponentTrees&) = delete;
  ComponentTrees& operator=(const ComponentTrees&) = delete;

  const PerNode<TreePlace>& places() const { return places_; }

  // Each node gets its leader's value. `bits` is from 1 to 64, and a value that
  // does not fit in them is an error.
  PerNode<uint64_t> Broadcast(std::string_view name,
                              const PerNode<uint64_t>& values, uint32_t bits);
  // Each node gets the sum of its subtree's values, modulo 2^bits.
  PerNode<uint64_t> Sum(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits);

  // Each node gets the smallest, or the largest, of its subtree's values.
  PerNode<uint64_t> Min(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits);
  PerNode<uint64_t> Max(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits);

  // Runs a node program as Network::Run does, but without a budget and without
  // need to halt. The phase ends in a component once no message is on its way
  // there and no alarm is set, which its nodes detect with counted messages.
  // Every message is one bit longer for that, and may exceed the bandwidth. The
  // program's Step must take its node as `auto&`.
  //
  // Only `participants` take part. They must be whole components.
  template <class Program, class... Locals>
  void RunUntilQuiet(std::string_view name, const Program& program,
                     const NodeSet& participants, Locals&... locals) {
    detector().Run(name, program, participants, locals...);
  }

  // The trees in which each of `participants`, again whole components, has its
  // parent behind the port in `parents`. A root has kNoPort or Column::kSelf.
  // This takes one round. The result must not outlive these trees.
  RootedForest ForestOf(const PerNode<Port>& parents,
                        const NodeSet& participants);

  // Finds for each component a hash under which no node has a bad event.
  //
  //   count(node, hash, locals...) returns the node's number of bad events
  //       under that SeedHash, at most `most_events`.
  //   adopt(node, hash, locals...) is told the one that was found.
  //
  // A component should expect fewer than one bad event under a random hash: the
  // search goes on until it succeeds. Another `series` tries other hashes.
  template <class Count, class Adopt, class... Locals>
  void FixSeed(uint64_t series, uint32_t most_events, const Count& count,
               const Adopt& adopt, Locals&... locals) {
    Derandomizer(net_, forest_, {.events_per_seat = most_events})
        .FixSeeds(
            series,
            [&](auto& node, NodeId /*tree*/, const SeedBlock& block,
                std::span<uint32_t> bad, auto&&... own) {
              for (uint32_t seed = 0; seed < bad.size(); ++seed) {
                const uint64_t events =
                    count(node, SeedHash(block, seed), own...);
                node.Require(events <= most_events,
                             "counts more bad events than FixSeed was told");
                bad[seed] += static_cast<uint32_t>(events);
              }
            },
            [&](auto& node, NodeId /*tree*/, const SeedBlock& block,
                uint32_t seed,
                auto&&... own) { adopt(node, SeedHash(block, seed), own...); },
            locals...);
  }

 private:
  QuietDetector detector() const { return {net_, places_, forest_}; }

  enum class Direction { kDown, kUp };
  PerNode<uint64_t> Cast(Direction direction, std::string_view name,
                         const PerNode<uint64_t>& values, uint32_t bits);

  Network& net_;
  PerNode<TreePlace> places_;
  Forest forest_;
};

// The network G^s[Q], in which two members are neighbours if they are at most s
// hops apart. Its messages travel in G, and are counted there.
class PowerGraph {
 public:
  // No node may have more than `most_near` members within s - 1 hops, itself
  // included. That and s are at least 1. The host must outlive this.
  PowerGraph(Network& host, const NodeSet& members, uint64_t s,
             uint64_t most_near);
  PowerGraph(const PowerGraph&) = delete;
  PowerGraph& operator=(const PowerGraph&) = delete;

  // Only members run its phases, on the same PerNode arrays as on the host.
  Network& net() { return network_.net(); }

 private:
  Forest trees_;
  PowerNetwork network_;
};

}  // namespace lockstep
