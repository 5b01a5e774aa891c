#include <algorithm>
#include <cmath>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/pictures/replay.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/plugin/phase_notes.h>

namespace lockstep::experiment {

// The build embeds these.
extern const char* const kReplayHtml;
extern const char* const kReplayScript;

Replay::Replay(const Graph& graph) : graph_(graph), decisions_(graph.nodes()) {
  if (graph.nodes() > kMostNodes || graph.edges() > kMostEdges) {
    FailLimit("replay",
              absl::StrCat(Spell("replay"), " takes graphs of up to ",
                           kMostNodes, " nodes and ", kMostEdges, " edges"));
  }
}

void Replay::Attach(RunOptions& options) {
  options.threads = 1;
  options.supervision.witness = this;
  options.supervision.on_message =
      [this,
       other = options.supervision.on_message](const SentMessage& message) {
        if (other) other(message);
        Add(message);
      };
}

uint32_t Replay::Intern(std::string_view text) {
  const auto [place, fresh] =
      text_places_.emplace(std::string(text), texts_.size());
  if (fresh) texts_.push_back(Printable(text));
  return place->second;
}

void Replay::Add(const SentMessage& message) {
  if (full_) return;
  if (rounds_.empty() || rounds_.back().number != message.round) {
    full_ = sends_.size() >= kMostSends || rounds_.size() == kMostRounds;
    if (full_) return;
    rounds_.push_back({message.round, Intern(message.phase), sends_.size()});
    repeats_ = 0;
  }
  const Send send = {message.from, message.to, message.bits,
                     Intern(message.value)};
  const bool same = repeats_ != 0 && sends_.back().from == send.from &&
                    sends_.back().bits == send.bits &&
                    sends_.back().value == send.value;
  repeats_ = same ? repeats_ + 1 : 1;
  sends_.push_back(send);
  if (repeats_ < graph_.degree(send.from)) return;
  sends_.resize(sends_.size() - repeats_ + 1);
  sends_.back().to = kNoNode;
  repeats_ = 0;
}

void Replay::AfterStep(const Ledger& ledger, const internal::StepReport& step) {
  for (const internal::BlockNote& note : step.notes)
    decisions_.Add(note, ledger.now());
}

size_t Replay::SettledFrame(NodeIndex node) const {
  return std::ranges::lower_bound(rounds_, decisions_.rounds()[node], {},
                                  &Round::number) -
         rounds_.begin();
}

std::string Replay::Omission(const RunResult& result) const {
  if (!full_) return "";
  return absl::StrCat("the replay has only the first ", rounds_.size(), " of ",
                      result.costs.active_rounds,
                      " active rounds, and then the end");
}

// Round numbers are texts, since JavaScript would round a large one.
std::string Replay::Page(const Placement& placement, const RunResult& result,
                         const std::string& algorithm,
                         const std::string& title) const {
  using nlohmann::json;
  const Output& output = result.output;
  const Labels& labels = graph_.labels();
  json data = {{"title", Printable(title)},
               {"omission", Omission(result)},
               {"end", std::to_string(result.costs.rounds)},
               {"isSet", output.set.has_value()},
               {"texts", texts_},
               {"notes", json::object()},
               {"columns", json::array()},
               {"chosen", json::array()},
               {"nodes", json::array()},
               {"rounds", json::array()}};
  for (const Column& column : output.columns)
    data["columns"].push_back(Printable(column.name));
  if (output.edges) data["chosen"] = output.edges->pairs;
  for (NodeIndex node = 0; node < graph_.nodes(); ++node) {
    std::vector<std::string> values;
    values.reserve(output.columns.size());
    for (const Column& column : output.columns)
      values.push_back(Printable(column.Text(node, labels)));
    const auto neighbors = graph_.neighbors(node);
    const uint64_t round = decisions_.rounds()[node];
    data["nodes"].push_back(
        {{"label", Printable(labels.Text(node))},
         {"x", std::round(100 * placement.points[node].x) / 100},
         {"y", std::round(100 * placement.points[node].y) / 100},
         {"neighbors", std::vector(neighbors.begin(), neighbors.end())},
         {"frame", SettledFrame(node)},
         {"round", round != NodeCosts::kNever
                       ? std::to_string(std::min(round, result.costs.rounds))
                       : ""},
         {"member", output.set && output.set->Contains(node)},
         {"values", values}});
  }
  for (size_t i = 0; i < rounds_.size(); ++i) {
    const size_t end =
        i + 1 < rounds_.size() ? rounds_[i + 1].first_send : sends_.size();
    std::vector<int64_t> cells;  // Four for each send.
    for (size_t j = rounds_[i].first_send; j < end; ++j) {
      const Send& send = sends_[j];
      cells.insert(
          cells.end(),
          {int64_t{send.from}, send.to == kNoNode ? -1 : int64_t{send.to},
           static_cast<int64_t>(send.bits), int64_t{send.value}});
    }
    const std::string phase = std::to_string(rounds_[i].phase);
    if (!data["notes"].contains(phase)) {
      const PhaseNote* note =
          FindPhaseNote(algorithm, texts_[rounds_[i].phase]);
      data["notes"][phase] = note == nullptr ? json()
                                             : json{{"about", note->about},
                                                    {"fields", note->fields}};
    }
    data["rounds"].push_back(json::array(
        {std::to_string(rounds_[i].number), rounds_[i].phase, cells}));
  }
  // With no '<' in it, the data cannot end its element.
  const std::string text = absl::StrReplaceAll(
      data.dump(-1, ' ', false, json::error_handler_t::replace),
      {{"<", "\\u003c"}});
  return absl::StrReplaceAll(
      kReplayHtml, {{"{{data}}", text}, {"{{script}}", kReplayScript}});
}

}  // namespace lockstep::experiment
