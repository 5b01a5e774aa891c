// A payload down a BFS tree, and the sum of all its copies back up.
//
// Output: the payload as each node received it, and at each leader the sum;
//         both modulo 2^31 - 1. The leader draws the payload at random.
// Model:  CONGEST.
// Rounds: the election, one exchange, h + ceil(M/B) - 1 down, and
//         h + ceil((M + log n)/B) - 1 up, for a tree of height h.
// Source: Lemma 4.3.

#include <algorithm>
#include <utility>

#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/trees/spanning_forest.h>
#include <lockstep/algorithms/verify/components.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr NumberParameter kPayloadBits = {.name = "payload-bits",
                                          .help = "the size of the payload",
                                          .fallback = 32,
                                          .least = 1,
                                          .most = 1 << 30};
constexpr uint64_t kPrime = (uint64_t{1} << 31) - 1;

// Calls visit(offset, width) on each 31 bits of a value.
void ForEachDigit(const SeatCells& cells, const auto& visit) {
  for (uint64_t offset = 0; offset < cells.width(); offset += 31) {
    visit(offset, std::min<uint64_t>(31, cells.width() - offset));
  }
}

// 2^31 is 1 modulo the prime, so the digits just add up.
uint32_t Residue(const SeatCells& cells) {
  uint64_t sum = 0;
  ForEachDigit(cells, [&](uint64_t offset, uint64_t width) {
    sum += cells.Get(0, offset, width);
  });
  return static_cast<uint32_t>(sum % kPrime);
}

// For the verifier: what the leaders hold before anything is sent.
DrawnPayloads Certify(const NodeSet& leaders, SeatValues& payloads) {
  DrawnPayloads drawn = {payloads.width(), leaders.Members()};
  for (const NodeIndex leader : drawn.leaders) {
    const SeatCells cells = payloads.Collect(leader);
    for (uint64_t offset = 0; offset < drawn.bits; offset += 32) {
      drawn.words.push_back(static_cast<uint32_t>(
          cells.Get(0, offset, std::min<uint64_t>(32, drawn.bits - offset))));
    }
  }
  return drawn;
}

std::optional<Rounds> BroadcastBound(const Knowledge& known,
                                     const Arguments& arguments) {
  const uint64_t bits = arguments.Get(kPayloadBits);
  const Forest::Bounds path = {.depth = std::max<uint64_t>(known.nodes, 1) - 1,
                               .congestion = 1};
  return ElectionRounds(known) + known.RoundsFor(known.id_bits) +
         PipelineRounds(known, path, bits) +
         PipelineRounds(known, path, bits + known.id_bits);
}

Output BroadcastAndSum(Network& net, const Input& input) {
  const uint64_t bits = input.arguments.Get(kPayloadBits);
  RequireMemory(bits / 4 * net.size(),
                "a copy of " + Spell("payload-bits") + " at every node");
  const Forest forest = SpanningForest(net, ElectLeaders(net, input.subset));
  SeatValues payloads(net, forest, bits);
  NodeSet leaders(net.size());
  net.Local(
      "draw", nullptr,
      [](auto& node, const Place& place, SeatCells payload, Flag leader) {
        if (place.seats.empty()) node.ConfirmOutput();
        if (place.first_root() == place.seats.size()) return;
        leader = true;
        ForEachDigit(payload, [&](uint64_t offset, uint64_t width) {
          payload.Set(0, offset, width, node.random().Bits(31));
        });
      },
      forest, payloads, leaders);
  DrawnPayloads drawn = Certify(leaders, payloads);
  NodeSet holders = leaders;
  Broadcast(net, "broadcast", forest, leaders, payloads, holders);

  SeatValues sums(net, forest, bits + net.knowledge().id_bits);
  PerNode<uint32_t> received(net.size(), Column::kNone);
  net.Local(
      "copy", &holders,
      [](auto& node, SeatCells payload, SeatCells sum, uint32_t& residue) {
        node.SetOutput(residue, Residue(payload));
        ForEachDigit(payload, [&](uint64_t offset, uint64_t width) {
          sum.Set(0, offset, width, payload.Get(0, offset, width));
        });
      },
      payloads, sums, received);
  Convergecast(net, "convergecast", forest, holders, sums);

  PerNode<uint32_t> totals(net.size(), Column::kNone);
  net.Local(
      "report", &leaders,
      [](auto& node, SeatCells sum, uint32_t& residue) {
        node.SetOutput(residue, Residue(sum));
      },
      sums, totals);
  Output output = {.certificate = std::move(drawn)};
  output.columns.push_back(
      {"payload", Column::Kind::kNumber, std::move(received).Release()});
  output.columns.push_back(
      {"sum", Column::Kind::kNumber, std::move(totals).Release()});
  return output;
}

const Registration kBroadcast({
    .name = "broadcast",
    .summary = "a payload down a BFS tree, and the sum of its copies back up",
    .promise = "every node has its leader's payload, and the leader their sum",
    .parameters = {kPayloadBits},
    .guarantee = verify::NoWrongNodes,
    .run = BroadcastAndSum,
    .verify =
        [](const Evidence& evidence) {
          return VerifyCopiesAndSums(evidence, kPrime);
        },
    .rounds_bound = BroadcastBound,
});

}  // namespace
}  // namespace lockstep
