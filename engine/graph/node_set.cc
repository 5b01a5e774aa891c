#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/vector_kernels.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

NodeSet::NodeSet(const NodeSet& other)
    : words_(other.words_), pages_(other.pages_), universe_(other.universe_) {
  if (other.lent()) pages_.SetAll(true);
}

NodeSet& NodeSet::operator=(const NodeSet& other) {
  if (this == &other) return *this;
  if (words_.size() == other.words_.size() && !other.lent()) {
    ForEachPage([&](internal::Page page) {
      if (other.pages_.Contains(page.number)) return;
      std::fill(words_.data() + page.begin, words_.data() + page.end, 0);
    });
    other.ForEachPage([&](internal::Page page) {
      std::copy_n(&other.words_[page.begin], page.end - page.begin,
                  &words_[page.begin]);
    });
  } else {
    words_ = other.words_;
  }
  pages_ = other.pages_;
  if (other.lent()) pages_.SetAll(true);
  universe_ = other.universe_;
  identity_ = other.identity_;
  return *this;
}

NodeSet NodeSet::All(NodeIndex universe) {
  NodeSet all(universe);
  std::fill(all.words_.begin(), all.words_.end(), ~uint64_t{0});
  if (universe % 64 != 0) all.words_.back() = LowBits(universe % 64);
  all.pages_.SetAll(true);
  return all;
}

uint64_t NodeSet::Count() const {
  uint64_t count = 0;
  ForEachPage([&](internal::Page page) {
    count += internal::Kernels().count_bits(&words_[page.begin],
                                            page.end - page.begin);
  });
  return count;
}

bool NodeSet::HasMembers(internal::Page page) const {
  if (words_[page.begin] != 0) return true;
  uint64_t any = 0;
  for (size_t w = page.begin; w < page.end; ++w) any |= words_[w];
  return any != 0;
}

bool NodeSet::Empty() const {
  return !pages_.Any(words_.size(), lent(),
                     [&](internal::Page page) { return HasMembers(page); });
}

std::vector<NodeIndex> NodeSet::Members() const {
  std::vector<NodeIndex> members;
  members.reserve(Count());
  ForEachPage([&](internal::Page page) {
    for (size_t w = page.begin; w < page.end; ++w) {
      for (uint64_t rest = words_[w]; rest != 0; rest &= rest - 1) {
        members.push_back(static_cast<NodeIndex>(64 * w + LowestBit(rest)));
      }
    }
  });
  return members;
}

void NodeSet::Clear() {
  ForEachPage([&](internal::Page page) {
    std::fill(words_.data() + page.begin, words_.data() + page.end, 0);
  });
  pages_.SetAll(false);
}

NodeSet& NodeSet::operator|=(const NodeSet& other) {
  other.RequireRoom(*this);
  other.pages_.ForEach(words_.size(), other.lent(), [&](internal::Page page) {
    for (size_t w = page.begin; w < page.end; ++w) words_[w] |= other.words_[w];
    pages_.Set(page.number, true);
  });
  return *this;
}

NodeSet& NodeSet::operator&=(const NodeSet& other) {
  other.RequireRoom(*this);
  ForEachPage([&](internal::Page page) {
    for (size_t w = page.begin; w < page.end; ++w) words_[w] &= other.words_[w];
    pages_.Set(page.number, HasMembers(page));
  });
  return *this;
}

NodeSet& NodeSet::operator-=(const NodeSet& other) {
  other.RequireRoom(*this);
  const internal::PageSet shared = lent()         ? other.pages_
                                   : other.lent() ? pages_
                                                  : pages_ & other.pages_;
  shared.ForEach(words_.size(), lent() && other.lent(),
                 [&](internal::Page page) {
                   for (size_t w = page.begin; w < page.end; ++w)
                     words_[w] &= ~other.words_[w];
                   pages_.Set(page.number, HasMembers(page));
                 });
  return *this;
}

void NodeSet::RequireRoom(const NodeSet& other) const {
  if (words_.size() < other.words_.size()) FailTooSmall(other.universe_);
}

void NodeSet::FailTooSmall(uint64_t needed) const {
  FailModel(absl::StrCat("a NodeSet with room for ", universe_,
                         " nodes is used for ", needed,
                         "; make it with net.size()"));
}

}  // namespace lockstep
