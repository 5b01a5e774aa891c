#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include <absl/container/flat_hash_map.h>

#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/experiment/sweeps/shards.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

// Deals jobs in rounds, one to each shard. A fixed order within the rounds
// would fall in step with some list, so each job goes to the shard that has had
// the least of its like. Every process must deal alike.
class Dealer {
 public:
  explicit Dealer(uint64_t shards) : shards_(shards) {}

  uint64_t Deal(const Job& job) {
    if (waiting_.empty()) {
      for (uint64_t shard = 0; shard < shards_; ++shard)
        waiting_.push_back(shard);
    }
    std::vector<Held*> traits = {&held_[{"algorithm", job.algorithm->name}],
                                 &held_[{"graph", job.graph}]};
    for (const auto& [name, value] : job.given) {
      // Seeds cost about the same.
      if (name != "seed") traits.push_back(&held_[{name, Plain(value)}]);
    }
    const auto likeness = [&](uint64_t shard) {
      uint64_t sum = 0;
      for (const Held* held : traits) {
        const auto found = held->find(shard);
        if (found != held->end()) sum += found->second;
      }
      return sum;
    };
    const auto choices = std::min(kMostChoices, std::ssize(waiting_));
    const auto best = std::ranges::min_element(
        waiting_.begin(), waiting_.begin() + choices, {}, likeness);
    const uint64_t shard = *best;
    waiting_.erase(best);
    for (Held* held : traits) ++(*held)[shard];
    return shard;
  }

 private:
  // By shard, how many of its jobs have one value of one option.
  using Held = absl::flat_hash_map<uint64_t, uint64_t>;
  static constexpr ptrdiff_t kMostChoices = 32;

  uint64_t shards_;
  std::deque<uint64_t> waiting_;  // Those with no job from this round.
  std::map<std::pair<std::string, std::string>, Held> held_;
};

}  // namespace

void KeepShard(const std::string& shard, std::vector<Job>& jobs) {
  const size_t slash = std::min(shard.find('/'), shard.size());
  const auto index = ParseWholeNumber(shard.substr(0, slash));
  const uint64_t count =
      ParseWholeNumber(shard.substr(std::min(slash + 1, shard.size())))
          .value_or(0);
  if (!index || count == 0 || *index > count) {
    FailOption("shard",
               " must be I/N with I from 0 to N, not " + Quoted(shard));
  }
  Dealer dealer(std::min<uint64_t>(count, jobs.size()));
  std::vector<Job> kept;
  // Lists mostly rise, so the dearest jobs come last, and they choose first.
  for (; !jobs.empty(); jobs.pop_back()) {
    if (dealer.Deal(jobs.back()) == *index % count) {
      kept.push_back(std::move(jobs.back()));
    }
  }
  std::ranges::reverse(kept);
  jobs = std::move(kept);
}

}  // namespace lockstep::experiment
