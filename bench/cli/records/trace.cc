#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/bench/cli/records/trace.h>

namespace lockstep::cli {
namespace {

std::string Cell(std::string_view phase) {
  std::string text(phase);
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

}  // namespace

void Trace::Add(const ActiveRound& round) {
  absl::StrAppend(&pending_, round.round, ",", Cell(round.phase), ",",
                  round.active_nodes, ",", round.messages, ",", round.bits, ",",
                  round.max_edge_bits, "\n");
  constexpr size_t kBatchBytes = 4096;
  if (pending_.size() >= kBatchBytes) Flush();
}

void Trace::Commit() {
  Flush();
  file_.Commit();
}

void Trace::Flush() {
  file_.Write([&](OutputFile& file) {
    file.Write(pending_);
    return file.status();
  });
  pending_.clear();
}

}  // namespace lockstep::cli
