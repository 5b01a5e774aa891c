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

void RoundTrace::Add(const ActiveRound& round) {
  AddRow(absl::StrCat(round.round, ",", CsvCell(round.phase), ",",
                      round.active_nodes, ",", round.messages, ",", round.bits,
                      ",", round.max_edge_bits));
}

void MessageTrace::Add(const SentMessage& message, const Labels& labels) {
  AddRow(absl::StrCat(message.round, ",", CsvCell(message.phase), ",",
                      CsvCell(labels.Text(message.from)), ",",
                      CsvCell(labels.Text(message.to)), ",", message.bits, ",",
                      std::string(message.value)));
}

}  // namespace lockstep::experiment
