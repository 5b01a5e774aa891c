// A deterministic network decomposition of G^k.
//
// It puts every node in a cluster, and gives each cluster a colour and a
// shallow tree. Clusters of one colour are far apart, so they can work at the
// same time. A tree may pass through nodes outside its cluster, which then
// relay for it.
//
// The colours are made one after another. Every uncoloured node floods a token
// after a delay, and nodes gather around the tokens that reach them first. The
// delays are chosen by conditional expectations, so that most nodes hear only a
// few tokens early. A second stage, isolation, then selects clusters that do
// not touch. tokens.h has a node's state, waves.h the programs that move along
// the tokens' trees, and token_link.h their messages. hashed_color.h makes a
// colour from guessed delays instead, and methods.h combines the two kinds.
//
// Output: colours of clusters. Clusters of one colour are more than k apart,
//         and their trees are disjoint and have radius at most H = O(k log n).
//         There are O(log n log log n) colours.
// Model:  CONGEST, deterministic.
// Rounds: per colour, R + 1 = O(log n) sweeps of 4q + 2 waves of H + 1 steps,
//         where q = O~(log n) is the number of slots after renaming. In all,
//         O~(k log^4 n).
// Source: Theorem A.1, after Ghaffari, Grunau, Haeupler, Ilchi and Rozhon. It
//         has their two stages and their output. One sweep of conditional
//         expectations over a defective colouring replaces their repeated
//         pairwise sampling, which costs a logarithmic factor. A node lists
//         log log n + O(1) tokens, where they have 100 log log n.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <absl/functional/function_ref.h>

#include <lockstep/algorithms/decompose/tokens.h>
#include <lockstep/engine/model/lists.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// A node's part in the trees of one colour.
struct ClusterSeat {
  uint64_t via;    // Towards the parent, or tokens::kOwnToken at the centre.
  NodeId cluster;  // The centre's ID.
  uint32_t level;  // One more than the parent's, and at most H.
};

struct ColorClass {
  NodeSet members;
  NodeSet in_trees;  // The members, and the nodes that relay for them.
  PerNode<ClusterSeat> seats;
};

struct Decomposition {
  tokens::Plan plan;
  // The colours that were used. There is at least one, perhaps empty.
  std::vector<ColorClass> colors;
  NodeSet uncolored;  // Empty unless the size bound was too small.
};

// The state at one point of a colour, for watching the invariants.
struct DecompositionView {
  enum class Point { kListsBuilt, kSwept };
  Point point;
  uint32_t phase;  // 0 to R, and R + 1 for the isolation.
  const NodeSet& living;
  const NodeSet& active;
  const PerNodeList<tokens::Entry>& lists;
  const PerNode<tokens::Owner>& owners;
};

struct DecompositionOptions {
  uint64_t k = 1;
  // A guess at the size of a component, in place of the known n. If it is too
  // small, nodes may stay uncoloured, but what is coloured is right.
  std::optional<uint64_t> size_bound;
  uint32_t via_bits = 0;  // See token_link.h.
  uint64_t sparsity = 0;  // See tokens::Plan.
  std::function<void(const DecompositionView&)> observe;
  std::optional<uint32_t> renamings;  // See RenamedColoring.
};

tokens::Plan DecompositionPlan(const Knowledge& known,
                               const DecompositionOptions& options);

// Makes one colour out of `living`; all other nodes relay. It takes at least
// 1/(6 kappa) of each component's living nodes, unless the options guess too
// low, and at least one. With no living node it is silent.
ColorClass MakeColor(Network& net, const DecompositionOptions& options,
                     const NodeSet& living);

// The rounds that MakeColor takes, whoever is living. On a virtual network,
// `step` gives the rounds of one step whose widest message has so many bits.
Rounds ColorRounds(const Knowledge& known, const DecompositionOptions& options);
Rounds ColorRounds(const Knowledge& known, const DecompositionOptions& options,
                   absl::FunctionRef<Rounds(uint64_t)> step);

// Colours `nodes`. All the others relay.
Decomposition Decompose(Network& net, const DecompositionOptions& options,
                        const NodeSet& nodes);

}  // namespace lockstep
