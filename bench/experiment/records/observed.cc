#include <algorithm>
#include <string>

#include <absl/numeric/int128.h>

#include <lockstep/bench/experiment/records/observed.h>

namespace lockstep::experiment {
namespace {

void AddStatistics(const std::string& group, CountedVector<uint64_t> values,
                   Figures& figures) {
  std::erase(values, NodeCosts::kNever);
  if (values.empty()) {
    for (const char* name : kStatisticNames)
      figures.push_back({group + "." + name});
    return;
  }
  absl::uint128 sum = 0;
  for (const uint64_t value : values) sum += value;
  figures.push_back(RealFigure(
      group + ".mean",
      static_cast<double>(sum) / static_cast<double>(values.size())));
  const auto percentile = [&](uint64_t percent) {
    const auto place =
        values.begin() +
        static_cast<ptrdiff_t>(CeilDiv(values.size() * percent, 100) - 1);
    std::ranges::nth_element(values, place);
    return *place;
  };
  figures.push_back({group + ".median", percentile(50)});
  figures.push_back({group + ".p99", percentile(99)});
  figures.push_back({group + ".max", percentile(100)});
}

}  // namespace

Figures NodeStatistics(const NodeCosts& costs) {
  Figures figures;
  AddStatistics("decided", costs.decided, figures);
  AddStatistics("awake", costs.awake, figures);
  AddStatistics("sent", costs.sent, figures);
  return figures;
}

std::vector<uint64_t> HalvingRounds(const NodeCosts& costs) {
  CountedVector<uint64_t> decided = costs.decided;
  std::erase(decided, NodeCosts::kNever);
  std::ranges::sort(decided);
  std::vector<uint64_t> rounds;
  for (size_t left = decided.size(); left != 0;) {
    left /= 2;
    rounds.push_back(decided[decided.size() - left - 1]);
  }
  return rounds;
}

Figures ObservedFigures(const Record& record) {
  Figures figures;
  for (const Figure& figure : record.per_node)
    figures.emplace_back(figure).name.insert(0, "per_node.");
  for (const Figure& figure : record.faults)
    figures.emplace_back(figure).name.insert(0, "faults.");
  return figures;
}

}  // namespace lockstep::experiment
