#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/bench/cli/records/traces.h>

namespace lockstep::cli {
namespace {

std::string Cell(std::string_view content) {
  std::string text(content);
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

}  // namespace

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
  AddRow(absl::StrCat(round.round, ",", Cell(round.phase), ",",
                      round.active_nodes, ",", round.messages, ",", round.bits,
                      ",", round.max_edge_bits));
}

void MessageTrace::Add(const SentMessage& message, const Labels& labels) {
  AddRow(absl::StrCat(message.round, ",", Cell(message.phase), ",",
                      Cell(labels.Text(message.from)), ",",
                      Cell(labels.Text(message.to)), ",", message.bits, ",",
                      std::string(message.value)));
}

}  // namespace lockstep::cli
