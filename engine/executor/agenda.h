#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/executor/workspace.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/locals.h>

namespace lockstep::internal {

// Which nodes run in which step. `due` and `mail` are all zero between steps,
// and `work` lists the blocks in which they are not, so that a quiet step costs
// nothing in proportion to n.
//
// Nor does a quiet phase. The `listening` bitmap is loaded from the phase's
// sets a page at a time (page_set.h), when a node of that page first starts or
// gets mail; other pages hold stale bits. A node's flags change only when it
// runs, so a page that is loaded late is as it was when the phase began.
class Agenda {
 public:
  explicit Agenda(NodeIndex nodes);

  // The nodes in both `participants` and `members` listen. Null means all.
  // `locals` are those that the nodes will get. All must live until Finish.
  void Start(const NodeSet* participants, const NodeSet* starters,
             const NodeSet* members, std::span<const LocalArray> locals);
  // Tells the sets among the locals which of their pages are empty.
  void Finish();

  // Loads the page of a node that is about to get mail.
  void Reach(NodeIndex node) {
    const size_t page = node / 64 / kPageWords;
    if (!loaded_.Contains(page)) Load({page, blocks()});
  }
  void LoadAll();
  bool all_loaded() const { return pages_left_ == 0; }

  // Halts every node outside `nodes`.
  void Restrict(const NodeSet& nodes);
  void NoteHalted(uint64_t count) { listeners_ -= count; }

  void AddAlarms(uint64_t step, std::span<const Alarm> alarms);
  // The first step after `step` that has an alarm.
  std::optional<uint64_t> NextAlarm(uint64_t step) const;
  // Marks the nodes whose alarm is at `step`, if they have not halted.
  void Ring(uint64_t step);

  // A node that slept, and so counted as halted, listens and is due again. Call
  // it once the step's mail is on the work list.
  void Rouse(NodeIndex node);

  // Adds blocks that have just got their first mail.
  void AddMailed(std::span<const Block> blocks);
  // Replaces the work list with every block that has a listener.
  void ListAllListeners();
  // Sorts a long work list, for the caches and for the order of the letters.
  void OrderWork();
  // How many nodes there are to run in a block, rounded up, by a sample. It is
  // 64 if there are too few blocks to tell.
  uint64_t NodesPerBlock() const;
  void ClearWork();

  std::span<const Block> work() const { return work_; }
  size_t blocks() const { return listening_.size(); }
  // Those in the pages that are loaded.
  uint64_t listeners() const { return listeners_; }
  uint64_t due_nodes() const { return due_nodes_; }
  // The first node that has not halted, or kNoNode.
  NodeIndex FirstListener();

  uint64_t* listening() { return listening_.data(); }
  uint64_t* due() { return due_.data(); }
  uint64_t* mail() { return mail_.data(); }

 private:
  struct Sleepers {
    Block block;
    uint64_t nodes;
  };

  void Load(Page page);
  // Calls visit(Page) for each page that may have a participant.
  template <class Visit>
  void ForEachPossiblePage(const Visit& visit) const;
  void Wake(Block block, uint64_t nodes);

  NodeIndex nodes_;
  // A listener is in each of these that is not null: the participants, the
  // members, and in the last step the audience.
  std::array<const NodeSet*, 3> filters_ = {};
  std::span<const LocalArray> locals_;
  PageSet loaded_;
  size_t pages_left_ = 0;
  Buffer<uint64_t> listening_;  // Not halted.
  Buffer<uint64_t> due_;
  Buffer<uint64_t> mail_;
  Buffer<uint64_t> listed_;  // A bit for each block, used only to sort them.
  uint64_t listeners_ = 0;
  uint64_t due_nodes_ = 0;
  std::vector<Block> work_;
  CountedVector<Sleepers> next_step_;
  absl::flat_hash_map<uint64_t, CountedVector<Sleepers>> later_;
  // The keys of `later_`.
  std::priority_queue<uint64_t, std::vector<uint64_t>, std::greater<>> steps_;
};

}  // namespace lockstep::internal
