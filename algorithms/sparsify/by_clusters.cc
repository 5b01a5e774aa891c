#include <algorithm>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/sparsify/by_clusters.h>
#include <lockstep/algorithms/sparsify/last_pass.h>
#include <lockstep/algorithms/sparsify/quick_pass.h>
#include <lockstep/algorithms/sparsify/regions.h>

namespace lockstep {
namespace {

// Both guesses double with every second pass, until they reach the worst case.
Pass PassAt(const Knowledge& known, const PassOptions& options,
            uint64_t index) {
  const uint64_t cap =
      SparsityConstants(options.sparsify.constants, known).cap();
  if (index == options.quick_passes.value_or(known.id_bits))
    return {index, true, cap, 0};
  const auto guess = [&](uint64_t first, uint64_t worst) {
    return std::min(worst,
                    first << std::min<uint64_t>(index / 2, BitsFor(worst)));
  };
  const uint64_t deepest = WorstClusterDepth(known, options.sparsify.k);
  return {
      index, false, guess(options.first_guess, cap),
      guess(options.first_depth.value_or(CeilDiv(2 * deepest, 5)), deepest)};
}

// It is at least 2k, so no node has members of two passes within k hops.
uint64_t SparseCover(const PassOptions& options) {
  return options.sparsify.k * (options.sparsify.k + 1);
}

}  // namespace

PassesResult RunPasses(
    Network& net, const PassOptions& options, const NodeSet& candidates,
    uint64_t cover,
    absl::FunctionRef<NodeSet(const Pass&, const SparseSet&)> choose) {
  PassesResult result = {.set = NodeSet(net.size()), .passes = 0};
  NodeSet waiting = candidates;
  const auto run_pass = [&] {
    const Pass pass = PassAt(net.knowledge(), options, result.passes++);
    const Scope phase = net.Phase(pass.last ? "last-pass" : "quick-pass");
    const SparseSet sparse =
        (pass.last ? LastPass : QuickPass)(net, options, pass, waiting);
    const NodeSet chosen = choose(pass, sparse);
    if (pass.last) {
      waiting.Clear();
    } else {
      waiting -= SpreadVerdict(net, "cover", cover, chosen, waiting);
    }
    result.set |= chosen;
    result.sparse_size += sparse.set.Count();
    result.effort.stages += sparse.effort.stages;
    result.effort.blocks_tried += sparse.effort.blocks_tried;
    result.last_pass = pass.last;
    if (options.observe.after_pass)
      options.observe.after_pass(pass, result.set, waiting);
  };
  do {
    WithMemoryAdvice(options.sparsify, run_pass);
  } while (!waiting.Empty());
  return result;
}

Rounds PassesRounds(
    const Knowledge& known, const PassOptions& options, uint64_t cover,
    absl::FunctionRef<Rounds(const Pass&, const Forest::Bounds&)> choosing) {
  const uint64_t k = options.sparsify.k;
  Rounds rounds = 0;
  for (uint64_t index = 0;; ++index) {
    const Pass pass = PassAt(known, options, index);
    rounds =
        rounds + choosing(pass, {k + 1, Loads(known, k, pass.limit).after[k]});
    if (pass.last) return rounds + LastPassRounds(known, options, pass);
    rounds = rounds + QuickPassRounds(known, options, pass) + cover;
  }
}

PassesResult SparsifyByClusters(Network& net, PassOptions options,
                                const NodeSet& candidates) {
  options.publish = true;
  return RunPasses(
      net, options, candidates, SparseCover(options),
      [](const Pass& /*pass*/, const SparseSet& sparse) { return sparse.set; });
}

Rounds SparsifyByClustersRounds(const Knowledge& known, PassOptions options) {
  options.publish = true;
  return PassesRounds(known, options, SparseCover(options),
                      [](const Pass&, const Forest::Bounds&) { return 0; });
}

}  // namespace lockstep
