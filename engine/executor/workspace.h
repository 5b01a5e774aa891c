#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/base/bump_storage.h>
#include <lockstep/engine/executor/bins.h>
#include <lockstep/engine/executor/letters.h>
#include <lockstep/engine/executor/traffic.h>
#include <lockstep/engine/executor/witness.h>
#include <lockstep/engine/graph/node_index.h>
#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/model/payload.h>
#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {

// Nodes 64b to 64b + 63: one word of every bitmap, and the unit of work.
using Block = uint32_t;

// Distinct blocks, with room for all, so that adding one needs no branch.
class BlockList {
 public:
  BlockList() = default;
  explicit BlockList(size_t blocks) : items_(new Block[blocks + 1]) {}

  // Adds to a list, which must be left alone meanwhile, from registers.
  class Appender {
   public:
    explicit Appender(BlockList& list)
        : list_(list), next_(&list.items_[list.size_]) {}
    Appender(const Appender&) = delete;
    Appender& operator=(const Appender&) = delete;
    ~Appender() { list_.size_ = next_ - list_.items_.get(); }

    void Add(Block block, bool wanted) {
      *next_ = block;
      next_ += wanted ? 1 : 0;
    }

   private:
    BlockList& list_;
    Block* next_;
  };

  void Add(Block block, bool wanted = true) {
    items_[size_] = block;
    size_ += wanted ? 1 : 0;
  }
  // Empties the list. The result is valid until the next Add.
  std::span<const Block> Take() {
    return {items_.get(), std::exchange(size_, 0)};
  }

 private:
  // Not zeroed, so that the many threads that fill little of it touch little.
  std::unique_ptr<Block[]> items_;
  size_t size_ = 0;
};

struct Alarm {
  uint64_t step;
  Block block;
  uint64_t nodes;
};

// A node sleeps until this step.
struct Nap {
  NodeIndex node;
  uint64_t until;
};

// What a phase may send.
struct SendRules {
  uint64_t bandwidth = 0;
  uint64_t max_bits = 0;  // The program's widest message.
  uint64_t limit = 0;     // The widest that the phase allows.
  bool closed = false;    // The budget is used up.
};

// The first thing that a node did wrong. The lowest node wins, so that the
// error does not depend on the threads.
class Violation {
 public:
  [[gnu::cold]] void Report(NodeIndex node, std::string_view what);

  // Each finds the rule that a message broke.
  [[gnu::cold]] void ReportRecord(NodeIndex node, const SendRules& rules,
                                  std::span<const uint64_t> values,
                                  std::span<const uint32_t> widths);
  [[gnu::cold]] void ReportPayload(NodeIndex node, const SendRules& rules,
                                   const BitWriter& writer);
  [[gnu::cold]] void ReportRepeat(NodeIndex node, Port port);
  [[gnu::cold]] void ReportNoSuchPort(NodeIndex node, Port port,
                                      uint32_t degree);

  NodeIndex node() const { return node_; }
  const std::string& what() const { return what_; }

 private:
  void ReportSize(NodeIndex node, const SendRules& rules, uint64_t bits);

  NodeIndex node_ = kNoNode;
  std::string what_;
};

// Everything that one thread writes during a step, apart from the blocks that
// it was given. It is merged and emptied between steps.
struct alignas(128) Workspace {
  LetterLog letters;  // Emptied when they are sorted.
  // Double-buffered, like the arena: what is written in one step is read by all
  // threads in the next.
  std::array<BumpStorage, 2> payloads;

  BlockList broadcasting_blocks;
  CountedVector<Alarm> alarms;
  uint64_t senders = 0;
  uint64_t broadcast_messages = 0;
  uint64_t port_messages = 0;
  uint64_t halted = 0;
  bool output_changed = false;
  Traffic traffic;
  Violation violation;
  bool keeps_notes = false;  // For a Witness or a NodeTally.
  std::vector<BlockNote> notes;
  CountedVector<Nap> naps;

  // Written while mail is delivered.
  BlockList mailed_blocks;
  std::vector<NodeIndex> hubs;
  Buffer<uint64_t> marks;   // This thread's own `mail` bitmap, if it has one.
  BlockList marked_blocks;  // Only of an early push.
  Bins bins;                // For many reduced messages.

  // Scratch for the nodes that are being stepped.
  Scratchpad scratch;
  std::array<uint64_t, kBatchNodes + 1> bounds = {};  // Of gathered inboxes.
  std::vector<NodeIndex> receivers;
  BitWriter writer;

  // Out of line, to keep the growth of a vector out of every program's loop.
  void AddAlarm(uint64_t step, Block block, uint64_t nodes);
  void AddNap(NodeIndex node, uint64_t until);
  // Takes the members of a BlockNote.
  void Note(Block block, uint64_t output, uint64_t drew, uint64_t halting) {
    output_changed |= output != 0;
    if (keeps_notes) [[unlikely]] {
      KeepNote(block, output, drew, halting);
    }
  }
  [[gnu::cold]] void KeepNote(Block block, uint64_t output, uint64_t drew,
                              uint64_t halting);
  void NoteDecided(Block block, uint64_t nodes) {
    if (keeps_notes) [[unlikely]] {
      KeepDecided(block, nodes);
    }
  }
  [[gnu::cold]] void KeepDecided(Block block, uint64_t nodes);
  // Between phases, gives back each buffer that is larger than this.
  void Shrink(size_t most_bytes);
  // Reports it if the node, whose letters are the last `count`,
  // wrote twice to one neighbour.
  void CheckRepeats(size_t count, size_t message_size,
                    std::span<const NodeIndex> neighbors);
};

}  // namespace lockstep::internal
