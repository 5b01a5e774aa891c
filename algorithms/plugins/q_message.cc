// Messages from the members of a sparse set Q, over up to k hops.
//
// Output: Q, which is the subset sparsified for k - 1, and for each node the
//         sum of the messages that it received, modulo 2^31. The message from v
//         to w is 65537 ID(v) + ID(w) + 1, modulo 2^32; a broadcast leaves out
//         ID(w).
// Model:  CONGEST, deterministic.
// Rounds: those of sparsify/sparsify.h, and then of power/q_message.h or
//         trees/pipeline.h, in the phase "deliver".
// Source: Lemma 4.2.

#include <utility>

#include <lockstep/algorithms/plugins/sparsify_parameters.h>
#include <lockstep/algorithms/power/q_message.h>
#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/verify/deliveries.h>
#include <lockstep/algorithms/verify/faults.h>

namespace lockstep {
namespace {

constexpr FlagParameter kToEveryone = {
    .name = "broadcast",
    .help =
        "send one message to all nodes within k hops, not one to each member"};
constexpr FlagParameter kLeaves = {
    .name = "leaves", .help = "let only nodes of degree 1 be members"};

constexpr MessageSize kGreeting = {.max_bits = 32, .fixed = true};
constexpr std::string_view kDeliverPhase = "deliver";

uint32_t Greeting(NodeId from, NodeId to) { return 65537 * from + to + 1; }

SparsifyOptions SenderOptions(const Arguments& arguments) {
  return ReadSparsifyOptions(arguments, arguments.Get(kSmallPower) - 1);
}

void GreetEveryone(Network& net, const SparseSet& q, PerNode<uint32_t>& sums) {
  const Forest& trees = *q.trees;
  SeatValues values(net, trees, kGreeting.max_bits);
  net.Local(
      "write", &q.set,
      [](auto& node, const Place& place, SeatCells own) {
        own.Set(place.first_root(), Greeting(node.id(), 0));
      },
      trees, values);
  NodeSet reached(net.size());
  Broadcast(net, kDeliverPhase, trees, q.set, values, reached);
  net.Local(
      "read", nullptr,
      [](auto& node, const Place& place, SeatCells heard, uint32_t& output) {
        uint64_t sum = 0;
        for (uint32_t seat = 0; seat < place.first_root(); ++seat)
          sum += heard.Get(seat);
        node.SetOutput(output, static_cast<uint32_t>(sum & LowBits(31)));
      },
      trees, values, sums);
}

void GreetMembers(Network& net, const SparseSet& q, PerNode<uint32_t>& sums) {
  QMessenger messenger(net, *q.trees, q.set);
  Parcels sent(net.size());
  Parcels arrived(net.size());
  net.Local(
      "write", &q.set,
      [](auto& node, auto contacts, List<uint64_t> parcels, Flag holder) {
        for (Port port = 0; port < contacts.size(); ++port) {
          const uint64_t word = Greeting(node.id(), contacts[port].id);
          AddParcel(parcels, port, {&word, kGreeting.max_bits});
        }
        holder = !contacts.empty();
      },
      messenger.contacts(), sent.lists, sent.holders);
  messenger.Send(kDeliverPhase, kGreeting, sent, arrived);
  net.Local(
      "read", nullptr,
      [](auto& node, auto contacts, std::span<const uint64_t> parcels,
         uint32_t& output) {
        uint64_t sum = 0;
        ForEachParcel(parcels, [&](Port port, Payload message) {
          const uint64_t word = BitReader(message).Get(kGreeting.max_bits);
          node.Require(port < contacts.size() &&
                           word == Greeting(contacts[port].id, node.id()),
                       "gets a Q-message on the port of another member");
          sum += word;
        });
        node.SetOutput(output, static_cast<uint32_t>(sum & LowBits(31)));
      },
      messenger.contacts(), std::as_const(arrived.lists), sums);
}

Output RunQMessage(Network& net, const Input& input) {
  NodeSet candidates = input.subset;
  if (input.arguments.Get(kLeaves)) {
    net.Local(
        "leaves", &input.subset,
        [](auto& node, Flag candidate) { candidate = node.degree() == 1; },
        candidates);
  }
  const SparseSet q = [&] {
    const Scope phase = net.Phase("sparsify");
    return Sparsify(net, SenderOptions(input.arguments), candidates);
  }();
  PerNode<uint32_t> sums(net.size(), Column::kNone);
  (input.arguments.Get(kToEveryone) ? GreetEveryone : GreetMembers)(net, q,
                                                                    sums);
  Output output = {.set = net.Publish(q.set)};
  output.columns.push_back(
      {"sum", Column::Kind::kNumber, std::move(sums).Release()});
  return output;
}

Verdict VerifyQMessage(const Evidence& evidence) {
  const Arguments& arguments = evidence.input.arguments;
  return VerifyDeliveries(evidence, {.k = arguments.Get(kSmallPower),
                                     .to_everyone = arguments.Get(kToEveryone),
                                     .from_leaves = arguments.Get(kLeaves)});
}

std::optional<Rounds> QMessageBound(const Knowledge& known,
                                    const Arguments& arguments) {
  const SparsifyOptions options = SenderOptions(arguments);
  const Forest::Bounds trees = {
      options.k + 1,
      SparsityConstants(options.constants, known).MostIds(options.k)};
  return SparsifyRounds(known, options) +
         (arguments.Get(kToEveryone)
              ? PipelineRounds(known, trees, kGreeting.max_bits)
              : QMessenger::SetupRounds(known, trees) +
                    QMessenger::Duration(known, trees, kGreeting));
}

const Registration kQMessage({
    .name = "q-message",
    .summary =
        "a sparse set Q, and a message between any two members within k hops",
    .promise = "every message reaches its receiver, and nobody else counts it",
    .parameters = {kSmallPower, kToEveryone, kLeaves, kConstants, kFreeBits},
    .guarantee = verify::NoWrongNodes,
    .run = RunQMessage,
    .verify = VerifyQMessage,
    .rounds_bound = QMessageBound,
});

}  // namespace
}  // namespace lockstep
