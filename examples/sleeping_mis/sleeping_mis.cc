// A maximal independent set whose average node is awake for O(1) rounds.
//
// Source: Chatterjee, Gmyr and Pandurangan, "Sleeping is Efficient: MIS in
//         O(1)-rounds Node-averaged Awake Complexity" (PODC 2020), Algorithm 1.
// Model:  CONGEST with sleeping nodes, randomized.
// Rounds: 3 (2^K - 1) for K = 3 log2 n levels, so O(n^3), nearly all of them
//         silent. K is at least 30, and at most 62 so that the rounds fit 64
//         bits.
// Wrong:  if two neighbours toss the same K coins and are still undecided at
//         the bottom; each edge has a chance of at most 2^-K.
//
// The algorithm is a recursion. A call of level k takes 3 (2^k - 1) rounds,
// through which all nodes that are not part of it sleep. Its nodes do this:
//
//  1. They greet each other. A node that hears nobody joins the set.
//  2. The undecided toss a coin. On heads they make a call of level k - 1.
//  3. Members say so, and their neighbours are out.
//  4. The undecided greet each other, and one that hears nobody joins.
//  5. Those that are still undecided make a second call of level k - 1.
//
// At level 0, a node simply joins. At most half of a call's nodes are expected
// in its first inner call and a quarter in its second, so the levels shrink
// geometrically. Unlike in the paper, a node that has nothing to say or to
// learn in steps 3 and 4 sleeps through them.
#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include <lockstep/plugin.h>

namespace {

using namespace lockstep;

uint32_t Levels(const Knowledge& known) {
  return std::clamp(3 * known.id_bits, 30U, 62U);
}

uint64_t Duration(uint32_t level) { return 3 * ((uint64_t{1} << level) - 1); }

// Where a node stands in the recursion.
struct Position {
  enum class Next { kHearGreeting, kTell, kHearMembers, kHearRivals };
  Next next = Next::kHearGreeting;
  uint32_t level = 0;
  uint64_t start = 0;  // The first step of the call.
  // Bit k is set while the node is within the first inner call of level k, and
  // so has to come back to step 3 of that level.
  uint64_t returns = 0;
};

struct SleepingMis {
  using Message = Beep;
  using Next = Position::Next;
  uint32_t levels;

  void Step(auto& node, Position& at, Flag member) const {
    if (node.step() == 0) return Call(node, at, member, levels);
    switch (at.next) {
      case Next::kHearGreeting:
        if (!node.has_mail()) return Join(node, at, member);
        if (node.random().Chance(0.5)) {
          at.returns |= uint64_t{1} << at.level;
          return Call(node, at, member, at.level - 1);
        }
        return AwaitStepThree(node, at, member);
      case Next::kTell:
        return StepThree(node, at, member);
      case Next::kHearMembers:
        if (node.has_mail()) {
          node.ConfirmOutput();
          return node.Halt();
        }
        node.Broadcast({});
        return Listen(node, at, Next::kHearRivals);
      case Next::kHearRivals:
        if (!node.has_mail()) return Join(node, at, member);
        return Call(node, at, member, at.level - 1);
    }
  }

  static void Listen(auto& node, Position& at, Next next) {
    at.next = next;
    node.WakeAt(node.step() + 1);
  }

  static void Call(auto& node, Position& at, Flag member, uint32_t level) {
    at.level = level;
    at.start = node.step();
    if (level == 0) return Join(node, at, member);
    node.Broadcast({});
    Listen(node, at, Next::kHearGreeting);
  }

  static void Join(auto& node, Position& at, Flag member) {
    node.SetOutput(member, true);
    Return(node, at, member);
  }

  // A member goes up to the next call that it has to tell.
  static void Return(auto& node, Position& at, Flag member) {
    if (at.returns == 0) return node.Halt();
    // A second inner call ends with the call that made it.
    const uint64_t end = at.start + Duration(at.level);
    at.level = static_cast<uint32_t>(std::countr_zero(at.returns));
    at.returns &= at.returns - 1;
    at.start = end - Duration(at.level - 1) - 1;
    AwaitStepThree(node, at, member);
  }

  static void AwaitStepThree(auto& node, Position& at, Flag member) {
    const uint64_t step = at.start + 1 + Duration(at.level - 1);
    if (step == node.step()) return StepThree(node, at, member);
    at.next = Next::kTell;
    node.SleepUntil(step);
  }

  static void StepThree(auto& node, Position& at, Flag member) {
    if (!member) return Listen(node, at, Next::kHearMembers);
    node.Broadcast({});
    Return(node, at, member);
  }
};

Output Run(Network& net, const Input& input) {
  const uint32_t levels = Levels(net.knowledge());
  PerNode<Position> positions(net.size());
  NodeSet members(net.size());
  net.Run("recursion", SleepingMis{levels},
          {.budget = Duration(levels), .participants = &input.subset},
          positions, members);
  return {.set = std::move(members)};
}

// A member must have no member next to it, and any other candidate needs one.
Verdict Verify(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const NodeSet& members = evidence.output.set.value();
  Verdict verdict;
  uint64_t wrong = 0;
  for (const NodeIndex node : (evidence.input.subset | members).Members()) {
    const bool has_member = std::ranges::any_of(
        graph.neighbors(node),
        [&](NodeIndex other) { return members.Contains(other); });
    if (members.Contains(node) != has_member) continue;
    if (wrong++ != 0) continue;
    verdict.failure = graph.labels().Text(node) +
                      (has_member ? " and a neighbour are both members"
                                  : " could still join");
  }
  verdict.measured = {{"wrong_nodes", wrong}};
  return verdict;
}

const Registration kSleepingMis({
    .name = "sleeping-mis",
    .summary =
        "a maximal independent set by nodes that mostly sleep; may rarely fail",
    .promise = "independence 2, domination 1",
    .parameters = {},
    .run = Run,
    .verify = Verify,
    .rounds_bound = [](const Knowledge& known, const Arguments&)
        -> std::optional<Rounds> { return Duration(Levels(known)); },
});

}  // namespace
