#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/files/csv.h>
#include <lockstep/bench/experiment/files/traces.h>

namespace lockstep::experiment {

void CsvFile::AddRow(std::string_view row) {
  pending_.append(row).push_back('\n');
  constexpr size_t kBatchBytes = 4096;
  if (pending_.size() >= kBatchBytes) Flush();
}

void CsvFile::Commit() {
  Flush();
  file_.Commit();
}

void CsvFile::Flush() {
  file_.Write([&](OutputFile& file) {
    file.Write(pending_);
    return file.status();
  });
  pending_.clear();
}

RoundTrace::RoundTrace(const std::string& path, bool per_node)
    : CsvFile(path, absl::StrCat(
                        "round,phase,active_nodes,messages,bits,max_edge_bits",
                        per_node ? ",decided\n" : "\n")),
      per_node_(per_node) {}

void RoundTrace::Add(const ActiveRound& round) {
  std::string row = absl::StrCat(round.round, ",", CsvCell(round.phase), ",",
                                 round.active_nodes, ",", round.messages, ",",
                                 round.bits, ",", round.max_edge_bits);
  if (!per_node_) return AddRow(row);
  waiting_.emplace_back(round.round, std::move(row));
}

void RoundTrace::AddDecided(const NodeCosts& costs) {
  if (!per_node_) return;
  CountedVector<uint64_t> decided = costs.decided;
  std::ranges::sort(decided);
  for (const auto& [round, row] : waiting_) {
    AddRow(absl::StrCat(
        row, ",",
        std::ranges::upper_bound(decided, round + 1) - decided.begin()));
  }
}

void NodeCostsFile::Add(const NodeCosts& costs, const Labels& labels) {
  for (NodeIndex node = 0; node < labels.size(); ++node) {
    const uint64_t decided = costs.decided[node];
    AddRow(absl::StrCat(
        CsvCell(labels.Text(node)), ",",
        decided == NodeCosts::kNever ? "" : absl::StrCat(decided), ",",
        costs.awake[node], ",", costs.sent[node], ",", costs.received[node]));
  }
}

void MessageTrace::Add(const SentMessage& message, const Labels& labels) {
  AddRow(absl::StrCat(message.round, ",", CsvCell(message.phase), ",",
                      CsvCell(labels.Text(message.from)), ",",
                      CsvCell(labels.Text(message.to)), ",", message.bits, ",",
                      std::string(message.value)));
}

}  // namespace lockstep::experiment
