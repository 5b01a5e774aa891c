#include <algorithm>
#include <tuple>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/audit/compare.h>
#include <lockstep/engine/audit/pairs.h>

namespace lockstep::audit {
namespace {

using internal::TimeGiven;

const char* GraphName(size_t side) {
  return side == 0 ? "the first graph" : "the second graph";
}

// The first round from which another component may have made one run wait
// longer than the other. A node's cone can be compared only before it.
uint64_t CommonClockEnd(const Transcripts& runs) {
  const uint64_t declared =
      std::min(runs[0].first_untimed_round, runs[1].first_untimed_round);
  const auto& first = runs[0].open_ends;
  const auto& second = runs[1].open_ends;
  for (size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    const bool in_step = first[i].round == second[i].round &&
                         first[i].all_at_once && second[i].all_at_once;
    if (!in_step && first[i].whole_components && second[i].whole_components) {
      return std::min({first[i].round, second[i].round, declared});
    }
  }
  return declared;
}

std::string TimeGivenText(const TimeGiven& time_given) {
  std::string steps =
      absl::StrCat("steps of ", time_given.step_length,
                   time_given.step_length == 1 ? " round" : " rounds", " and ",
                   time_given.message_bits, " bits");
  switch (time_given.kind) {
    case TimeGiven::Kind::kRepeat:
      return absl::StrCat(time_given.count, " iterations");
    case TimeGiven::Kind::kPhase:
      return absl::StrCat(time_given.count, " rounds");
    case TimeGiven::Kind::kOpenEnded:
      return steps;
    default:
      return absl::StrCat(time_given.count, " ", steps);
  }
}

// The first round in which the node's mail differs, or kApart.
uint64_t FirstOtherMail(const Transcripts& runs, NodeIndex node) {
  const auto& first = runs[0].nodes[node].mail;
  const auto& second = runs[1].nodes[node].mail;
  const auto [one, other] = std::ranges::mismatch(first, second);
  return std::min(one == first.end() ? kApart : one->round,
                  other == second.end() ? kApart : other->round);
}

std::vector<uint64_t> Horizons(const Transcripts& runs,
                               std::span<const uint64_t> distances,
                               bool connected) {
  const uint64_t clock_end = CommonClockEnd(runs);
  std::vector<uint64_t> horizons(distances.begin(), distances.end());
  for (NodeIndex node = 0; node < horizons.size(); ++node) {
    uint64_t& horizon = horizons[node];
    if (horizon == 0 || horizon == kApart) continue;
    horizon =
        connected ? FirstOtherMail(runs, node) : std::min(horizon, clock_end);
  }
  return horizons;
}

class TranscriptComparison {
 public:
  TranscriptComparison(const Transcripts& runs,
                       std::span<const uint64_t> distances, bool connected)
      : runs_(runs),
        distances_(distances),
        connected_(connected),
        horizons_(Horizons(runs, distances, connected)) {}

  void AddTimedPhases(std::set<std::string>& names) const {
    for (const Transcript& run : runs_) {
      std::set<uint32_t> phases;
      for (NodeIndex node = 0; node < distances_.size(); ++node) {
        for (const Transcript::Sends& sends : run.nodes[node].sends) {
          if (sends.round < Horizon(node) && sends.time != kUntimed)
            phases.insert(run.starts[sends.start].phase);
        }
      }
      for (const uint32_t phase : phases) names.insert(run.phases[phase]);
    }
  }

  std::optional<Finding> Earliest() {
    // A node with the same mail may have no part in a phase, and then need not
    // know its budget. One that it does need shows in the time of what follows.
    if (!connected_) CompareBudgets();
    for (NodeIndex node = 0; node < distances_.size(); ++node) {
      CompareSends(node);
      CompareSettings(node);
    }
    for (NodeIndex node = 0; !earliest_ && node < distances_.size(); ++node) {
      CompareOutputs(node);
    }
    return earliest_;
  }

 private:
  uint64_t Horizon(NodeIndex node) const { return horizons_[node]; }
  bool IsEarliest(uint64_t round) const {
    return !earliest_ || round < earliest_->round;
  }

  // Reports what a node did on one side alone. If the other side has the same
  // phase at the same time, the node has learnt something; if not, it was
  // made to wait.
  void Report(NodeIndex node, size_t side, uint64_t round, size_t start_index,
              const std::string& what) {
    if (!IsEarliest(round)) return;
    const Transcript::Start& start = runs_[side].starts[start_index];
    const bool on_time = std::ranges::any_of(
        runs_[1 - side].starts, [&](const Transcript::Start& other) {
          return other.key == start.key && other.time == start.time;
        });
    earliest_ = {on_time ? Cause::kLeak : Cause::kBarrier, node, round,
                 runs_[side].PhaseOf(start_index), what};
  }

  void CompareBudgets() {
    const auto farthest = static_cast<NodeIndex>(
        std::ranges::max_element(distances_) - distances_.begin());
    const auto place = [](const Transcript::Start& start) {
      return std::tuple(start.key, start.time, start.time_given.kind);
    };
    absl::flat_hash_map<std::tuple<uint64_t, uint64_t, TimeGiven::Kind>,
                        std::vector<TimeGiven>>
        first;
    for (const Transcript::Start& start : runs_[0].starts) {
      if (start.round >= Horizon(farthest)) break;
      // What takes no time may share its place with an unnamed phase after it.
      if (start.time == kUntimed || start.time_given.count == 0) continue;
      first[place(start)].push_back(start.time_given);
    }
    for (const Transcript::Start& start : runs_[1].starts) {
      if (start.round >= Horizon(farthest)) break;
      const auto same = first.find(place(start));
      if (same == first.end() || start.time_given.count == 0 ||
          std::ranges::count(same->second, start.time_given) != 0) {
        continue;
      }
      earliest_ = {
          Cause::kBudget, farthest, start.round, runs_[1].phases[start.phase],
          absl::StrCat("is given ", TimeGivenText(same->second[0]), " on ",
                       GraphName(0), ", and ", TimeGivenText(start.time_given),
                       " on ", GraphName(1))};
      return;
    }
  }

  // The side whose entry `i` comes first, if either has one.
  template <class Entry>
  static std::optional<size_t> Sooner(
      const std::array<const std::vector<Entry>*, 2>& lists, size_t i) {
    if (i >= lists[1]->size()) {
      return i < lists[0]->size() ? std::optional<size_t>(0) : std::nullopt;
    }
    return i < lists[0]->size() && (*lists[0])[i].time <= (*lists[1])[i].time
               ? 0
               : 1;
  }

  void CompareSends(NodeIndex node) {
    const std::array lists = {&runs_[0].nodes[node].sends,
                              &runs_[1].nodes[node].sends};
    for (size_t i = 0; const auto side = Sooner(lists, i); ++i) {
      const Transcript::Sends& own = (*lists[*side])[i];
      const auto& others = *lists[1 - *side];
      if (own.round >= Horizon(node)) return;
      if (i >= others.size() || others[i].time != own.time) {
        return Report(
            node, *side, own.round, own.start,
            absl::StrCat("sends on ", GraphName(*side), ", but is silent on ",
                         GraphName(1 - *side)));
      }
      if (others[i].digest != own.digest) {
        return Report(node, *side, own.round, own.start,
                      "sends different messages on the two graphs");
      }
    }
  }

  void CompareSettings(NodeIndex node) {
    const std::array lists = {&runs_[0].nodes[node].settings,
                              &runs_[1].nodes[node].settings};
    for (size_t i = 0; const auto side = Sooner(lists, i); ++i) {
      const Transcript::Setting& own = (*lists[*side])[i];
      const auto& others = *lists[1 - *side];
      if (own.round >= Horizon(node)) return;
      if (i < others.size() && others[i].time == own.time) continue;
      // To report the same output once all is over makes no run shorter.
      if (own.in_local && own.messages_before == runs_[*side].messages &&
          SameOutput(node)) {
        return;
      }
      return Report(node, *side, own.round, own.start,
                    absl::StrCat("sets its output on ", GraphName(*side),
                                 ", but not on ", GraphName(1 - *side)));
    }
  }

  bool SameOutput(NodeIndex node) const {
    return runs_[0].nodes[node].output == runs_[1].nodes[node].output;
  }

  void CompareOutputs(NodeIndex node) {
    if (SameOutput(node) || Horizon(node) == 0) return;
    const bool apart = Horizon(node) == kApart;
    // An output that has no time stands from round 0.
    Finding finding = {apart ? Cause::kLeak : Cause::kUntimedOutput, node, 0,
                       runs_[0].phases.empty() ? "" : runs_[0].phases.back(),
                       "has different outputs on the two graphs, and never "
                       "calls SetOutput"};
    for (const Transcript& run : runs_) {
      const auto& setting = run.nodes[node].last_setting;
      if (!setting) continue;
      if (!apart && setting->round >= Horizon(node)) return;
      finding = {Cause::kLeak, node, setting->round,
                 run.PhaseOf(setting->start),
                 "calls SetOutput for the last time, and ends with different "
                 "outputs on the two graphs"};
    }
    earliest_ = std::move(finding);
  }

  const Transcripts& runs_;
  std::span<const uint64_t> distances_;
  bool connected_;
  std::vector<uint64_t> horizons_;
  std::optional<Finding> earliest_;
};

}  // namespace

std::optional<Finding> Compare(const Transcripts& runs,
                               std::span<const uint64_t> distances,
                               bool connected,
                               std::set<std::string>& timed_phases) {
  TranscriptComparison comparison(runs, distances, connected);
  comparison.AddTimedPhases(timed_phases);
  return comparison.Earliest();
}

bool EndsBeforeOutputsAreSure(const Transcripts& runs,
                              std::span<const uint64_t> distances) {
  const uint64_t end = std::min(runs[0].rounds, runs[1].rounds);
  for (NodeIndex node = 0; node < distances.size(); ++node) {
    if (distances[node] > end &&
        runs[0].nodes[node].output != runs[1].nodes[node].output) {
      return true;
    }
  }
  return false;
}

}  // namespace lockstep::audit
