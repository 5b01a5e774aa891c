#include <utility>

#include <lockstep/algorithms/mis/rounding_mis.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/power/power_network.h>
#include <lockstep/algorithms/ruling/det_ruling.h>

namespace lockstep {
namespace {

NodeSet FinalMis(Network& net, const DetRulingOptions& options,
                 const NodeSet& candidates) {
  const Scope phase = net.Phase("mis");
  return options.greedy_mis ? GreedyMis(net, candidates)
                            : RoundingMis(net, candidates);
}

void AddPowerMis(Network& net, const DetRulingOptions& options,
                 const NodeSet& sparse, const Forest& trees,
                 DetRulingResult& result) {
  PowerNetwork power(net, trees, sparse);
  result.set |= FinalMis(power.net(), options, sparse);
  result.sparse_size += sparse.Count();
}

// The clusters' own lists stop at their borders, so these are learned afresh.
Forest NeighborhoodsOfSparseSet(Network& net, const DetRulingOptions& options,
                                const NodeSet& sparse) {
  const Scope phase = net.Phase("learn-ids");
  const SparsityConstants constants(options.sparsifier.sparsify.constants,
                                    net.knowledge());
  Forest trees = RootsOnly(net, sparse);
  for (uint64_t s = 0; s < options.k; ++s)
    trees = ExtendNeighborhoods(net, std::move(trees), constants.MostIds(s));
  return trees;
}

}  // namespace

DetRulingResult DetRulingSet(Network& net, DetRulingOptions options,
                             const NodeSet& candidates) {
  if (options.k == 1)
    return {FinalMis(net, options, candidates), candidates.Count()};
  options.sparsifier.sparsify.k = options.k - 1;
  DetRulingResult result = {NodeSet(net.size())};
  if (!options.decompose) {
    const SparseSet sparse = [&] {
      const Scope phase = net.Phase("sparsify");
      return Sparsify(net, options.sparsifier.sparsify, candidates);
    }();
    AddPowerMis(net, options, sparse.set, *sparse.trees, result);
    result.effort = sparse.effort;
    return result;
  }

  // What a pass leaves is more than 2(k - 1) >= k from all that it chose.
  ClusterSparsifier sparsifier(net, options.sparsifier, candidates);
  do {
    const NodeSet sparse = sparsifier.Pass();
    AddPowerMis(net, options, sparse,
                NeighborhoodsOfSparseSet(net, options, sparse), result);
  } while (!sparsifier.done());
  result.passes = sparsifier.passes();
  result.effort = sparsifier.effort();
  return result;
}

}  // namespace lockstep
