#include <absl/strings/str_replace.h>

#include <lockstep/bench/experiment/files/csv.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {

// A leading apostrophe keeps a spreadsheet from evaluating a text. Some split
// rows at a semicolon whatever the quotes, so a cell may also start after one.
std::string CsvCell(std::string_view text) {
  const bool number = text.starts_with('-') && ParseReal(text).has_value();
  std::string cell;
  bool at_start = !number;
  for (const char c : Printable(text)) {
    if (at_start && std::string_view("=+-@").find(c) != std::string::npos) {
      cell += '\'';
    }
    at_start = c == ';' || (at_start && (c == ' ' || c == '"'));
    cell += c;
  }
  if (cell.find_first_of(",\";") == std::string::npos) return cell;
  return '"' + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + '"';
}

}  // namespace lockstep::experiment
