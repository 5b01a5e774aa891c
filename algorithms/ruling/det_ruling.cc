// Only the last pass runs the MIS algorithm that the theorem cites, that of
// mis/rounding_mis.h. A quick pass runs three of its iterations, and takes a
// node's slot from a hash of its ID instead of a colouring. That gives an
// independent set, but no promise of a maximal one. The greedy method, which
// goes by scrambled IDs, has ceil(log n) iterations in a quick pass and n in
// the last.
//
// Iteration s of sparsifying adds 2s to the domination, for s up to k - 1, and
// the MIS adds k. That makes k^2. At the default bandwidth, the rounds are:
//
//   all quick passes  O~(k^2 log^2 n log Delta + log^3 n log Delta)
//   the colours       O~(k^2 log^4 n), for k O~(log n) of them
//   thinning          O~(k^2 log^4 n log Delta): per colour, O(log Delta)
//                     stages of O~(log^2 n) casts of depth O(k log n)
//   the MIS           O~(k log^3 n + log^4 n log Delta)
#include <lockstep/algorithms/mis/rounding_mis.h>
#include <lockstep/algorithms/power/power_network.h>
#include <lockstep/algorithms/ruling/det_ruling.h>

namespace lockstep {
namespace {

// The independent set of one pass. That of a quick pass need not be maximal.
struct PassMis {
  bool greedy;
  std::optional<uint64_t> quick_pass;

  PassMis(const DetRulingOptions& options, const Pass* pass)
      : greedy(options.greedy_mis) {
    if (pass != nullptr && !pass->last) quick_pass = pass->index;
  }

  uint64_t GreedyIterations(const Knowledge& known) const {
    return quick_pass ? known.id_bits : known.nodes;
  }

  NodeSet Run(Network& net, const NodeSet& candidates) const {
    const Scope phase = net.Phase("mis");
    return greedy
               ? GreedyMis(net, candidates, GreedyIterations(net.knowledge()))
               : RoundingMis(net, candidates, {.guess = quick_pass});
  }
  Rounds Duration(const Knowledge& known, StepRounds step) const {
    return greedy ? GreedyMisRounds(known, GreedyIterations(known), step)
                  : RoundingMisRounds(known, {.guess = quick_pass}, step);
  }

  // The same on G^k[Q].
  NodeSet RunOnPower(Network& net, const SparseSet& sparse) const {
    PowerNetwork power(net, *sparse.trees, sparse.set);
    return Run(power.net(), sparse.set);
  }
  Rounds DurationOnPower(const Knowledge& known,
                         const Forest::Bounds& trees) const {
    return QMessenger::SetupRounds(known, trees) +
           Duration(PowerKnowledge(known, trees), [&](uint64_t bits) {
             return QMessenger::Duration(known, trees, {bits, true});
           });
  }
};

}  // namespace

PassesResult DetRulingSet(Network& net, DetRulingOptions options,
                          const NodeSet& candidates) {
  const uint64_t k = options.k;
  const PassMis maximal(options, nullptr);
  if (k == 1) {
    return {.set = maximal.Run(net, candidates),
            .sparse_size = candidates.Count(),
            .last_pass = options.decompose};
  }
  options.passes.sparsify.k = k - 1;
  if (options.decompose) {
    return RunPasses(net, options.passes, candidates, k * k,
                     [&](const Pass& pass, const SparseSet& sparse) {
                       return PassMis(options, &pass).RunOnPower(net, sparse);
                     });
  }
  StageObserver& after_stage = options.passes.sparsify.after_stage;
  after_stage = NotingDropouts(net, after_stage);
  const SparseSet sparse = [&] {
    const Scope phase = net.Phase("sparsify");
    return Sparsify(net, options.passes.sparsify, candidates);
  }();
  return {maximal.RunOnPower(net, sparse), sparse.set.Count(), sparse.effort};
}

Rounds DetRulingRounds(const Knowledge& known, DetRulingOptions options) {
  const uint64_t k = options.k;
  const PassMis maximal(options, nullptr);
  if (k == 1) {
    return maximal.Duration(
        known, [&](uint64_t bits) { return known.RoundsFor(bits); });
  }
  SparsifyOptions& sparsify = options.passes.sparsify;
  sparsify.k = k - 1;
  if (options.decompose) {
    return PassesRounds(
        known, options.passes, k * k,
        [&](const Pass& pass, const Forest::Bounds& trees) {
          return PassMis(options, &pass).DurationOnPower(known, trees);
        });
  }
  const SparsityConstants constants(sparsify.constants, known);
  return SparsifyRounds(known, sparsify) +
         maximal.DurationOnPower(known, {k, constants.MostIds(k - 1)});
}

}  // namespace lockstep
