#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep {

std::optional<double> WeightLog::Parse(std::string_view text,
                                       std::string& problem) {
  text = TrimBlanks(text);
  const auto weight = numbers_.Real(text);
  if (text.empty()) {
    problem = "the edge has no weight";
  } else if (!weight) {
    problem = "a weight must be a finite number, not " + Quoted(text);
  } else if (whole_ && (*weight < 0 || *weight >= kExactReals ||
                        *weight != std::floor(*weight))) {
    problem = "this algorithm takes whole weights from 0 to 2^53 - 1, not " +
              Quoted(text);
  } else {
    return weight;
  }
  return std::nullopt;
}

double WeightLog::Parse(const FileLine& place, std::string_view text) {
  std::string problem;
  const auto weight = Parse(text, problem);
  if (!weight) place.Fail(problem);
  return *weight;
}

void WeightLog::Add(std::string_view a, std::string_view b, double weight) {
  ends_.push_back(a);
  ends_.push_back(b);
  edges_.push_back({0, 0, weight});
}

void WeightLog::Offer(std::string_view attribute, std::string_view text) {
  if (!wanted()) return;
  if (option_ != "auto" ? IsKeyword(attribute, LowerCase(option_))
                        : IsKeyword(attribute, "weight") ||
                              (IsKeyword(attribute, "value") &&
                               !IsKeyword(attribute_, "weight"))) {
    attribute_ = attribute;
    offered_ = text;
  }
}

void WeightLog::AddOffered(const FileLine& place, std::string_view a,
                           std::string_view b) {
  if (!wanted()) return;
  const auto text = std::exchange(offered_, std::nullopt);
  if (!text) {
    place.Fail("the edge has no attribute " +
               Quoted(option_ == "auto" ? "weight" : option_) + " for " +
               Spell("weights"));
  }
  Add(a, b, Parse(place, *text));
}

void WeightLog::Merge(WeightLog&& other) {
  const WeightLog taken = std::move(other);
  numbers_.Merge(taken.numbers_);
  edges_.insert(edges_.end(), taken.edges_.begin(), taken.edges_.end());
  for (size_t i = 0; i < taken.ends_.size(); ++i)
    ends_.push_back(taken.ends_[i]);
}

LoadedGraph WeightLog::Apply(const std::string& file, LoadedGraph loaded,
                             std::string from) && {
  if (!wanted()) return loaded;
  const Labels& labels = loaded.graph.labels();
  for (size_t i = 0; i < ends_.size() / 2; ++i) {
    edges_[i].a = labels.Find(ends_[2 * i]).value_or(kNoNode);
    edges_[i].b = labels.Find(ends_[2 * i + 1]).value_or(kNoNode);
  }
  EdgeWeights weights = Require(WeightsFromEdges(loaded.graph, edges_));
  if (weights.conflicts != 0) {
    loaded.warnings.push_back(absl::StrCat(
        file, " repeats ", weights.conflicts,
        " of its edges with another weight; each keeps its smallest"));
  }
  numbers_.Warn(file, loaded.warnings);
  loaded.weights = std::move(weights.arcs);
  loaded.weights_from = attribute_.empty() ? std::move(from) : attribute_;
  return loaded;
}

}  // namespace lockstep
