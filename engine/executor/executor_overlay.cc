// The part of the round loop that only a virtual network has.

#include <array>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/executor/executor.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::internal {

void Executor::Ship(const ErasedProgram& program, Rounds step_length) {
  if (program.size.max_bits >> 32 != 0) {
    FailLimit("a message on a virtual network must have fewer than 2^32 bits");
  }
  Parcels& sent = overlay_->sent;
  const size_t slot_size = program.delivery.slot_size;
  const auto blocks = arena_.fresh_broadcasters();
  Spread(blocks.size(), blocks.size() * kParcelCost,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           for (const Block block : blocks.subspan(begin, end - begin)) {
             sent.holders.words()[block] = view_.broadcasting[block];
             for (uint64_t rest = view_.broadcasting[block]; rest != 0;
                  rest &= rest - 1) {
               const NodeIndex node = 64 * block + LowestBit(rest);
               const Payload payload = program.pack(
                   view_.slots + node * slot_size, workspace.writer);
               const List<uint64_t> list = sent.lists.Collect(node);
               for (const Port port : graph_.neighbors(node))
                 AddParcel(list, port, payload);
             }
           }
         });
  // All the letters of a block are in one workspace.
  const auto owners = used_workspaces();
  Spread(owners.size(), owners[0].letters.size(slot_size) * kParcelCost,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           for (Workspace& owner : owners.subspan(begin, end - begin)) {
             LetterLog& log = owner.letters;
             for (size_t i = 0; i < log.size(slot_size); ++i) {
               const Letter& letter = log.At(i, slot_size);
               sent.holders.Insert(letter.sender);
               AddParcel(sent.lists.Collect(letter.sender), letter.receiver,
                         program.pack(letter.message(), workspace.writer));
             }
             log.Clear();
           }
         });

  const Rounds end = step_length + ledger_.now();
  overlay_->arrived.Clear();
  overlay_->carrier.Carry(program.size, sent, overlay_->arrived);
  sent.Clear();
  if (ledger_.now() > end.count()) {
    FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                           ledger_.now(), ": the carrier took more than its ",
                           step_length.count(), " rounds"));
  }
}

uint64_t Executor::Unload(const ErasedProgram& program) {
  const Parcels& arrived = overlay_->arrived;
  const auto holders = arrived.holders.words();
  const uint64_t mail_work = arrived.holders.Count() * kParcelCost;
  Spread(holders.size(), mail_work,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           std::array<std::byte, kMostFields * sizeof(uint64_t)> stored = {};
           for (auto block = static_cast<Block>(begin); block < end; ++block) {
             for (uint64_t rest = holders[block] & view_.listening[block];
                  rest != 0; rest &= rest - 1) {
               const NodeIndex node = 64 * block + LowestBit(rest);
               ForEachParcel(arrived.lists.Collect(node), [&](Port port,
                                                              Payload payload) {
                 if (port >= graph_.degree(node)) {
                   Fail(node,
                        "is brought a message on a port that it does not have");
                 }
                 program.unpack(payload, stored.data());
                 program.delivery.accept(view_, node, port, stored.data(),
                                         workspace);
               });
             }
           }
         });
  if (program.delivery.letters()) SortLetters(program.delivery.slot_size);
  ListWork();
  return mail_work;
}

}  // namespace lockstep::internal
