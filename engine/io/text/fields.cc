#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep {
namespace {

bool NeedsQuotes(std::string_view label) {
  // These would start a comment, a byte-order mark or another format.
  constexpr std::string_view kOpeners = "#%<*{[\xef";
  return kOpeners.find(label[0]) != std::string_view::npos ||
         label.find_first_of(" \t\",;") != std::string_view::npos ||
         label.starts_with("sep=") || Respelt(label);
}

// Blanks that pad a field are those that do not separate.
void SkipPadding(std::string_view& line, char separator) {
  while (!line.empty() && IsBlank(line[0]) &&
         (separator == kBlanks || line[0] != separator)) {
    line.remove_prefix(1);
  }
}

Field TakeQuoted(std::string_view& line, char separator, std::string& storage) {
  storage.clear();
  while (true) {
    const size_t close = line.find('"', 1);
    if (close == std::string_view::npos) {
      line = {};
      return {.error = "a quote is never closed"};
    }
    storage += line.substr(1, close - 1);
    line.remove_prefix(close + 1);
    if (!line.starts_with('"')) break;
    storage += '"';
  }
  if (separator != kBlanks) SkipPadding(line, separator);
  if (!line.empty() && (separator == kBlanks      ? !IsBlank(line[0])
                        : separator == kTwoColons ? !line.starts_with("::")
                                                  : line[0] != separator)) {
    return {.error = "a closing quote must end its field"};
  }
  return {.text = storage, .quoted = true};
}

// The length of the tuple that starts the line and ends a word, or 0.
size_t TupleLength(std::string_view line) {
  int depth = 0;
  for (size_t i = 0; i < line.size() && line[i] != '\t'; ++i) {
    depth += line[i] == '(' ? 1 : line[i] == ')' ? -1 : 0;
    if (depth == 0)
      return i + 1 == line.size() || IsBlank(line[i + 1]) ? i + 1 : 0;
  }
  return 0;
}

size_t BareLength(std::string_view line, char separator) {
  if (separator == kTwoColons) return line.find("::");
  if (separator != kBlanks)
    return std::find(line.begin(), line.end(), separator) - line.begin();
  const size_t tuple = line.starts_with('(') ? TupleLength(line) : 0;
  return std::find_if(line.begin() + tuple, line.end(), IsBlank) - line.begin();
}

Field TakeBare(std::string_view& line, char separator) {
  const std::string_view text = line.substr(0, BareLength(line, separator));
  line.remove_prefix(text.size());
  return {TrimBlanks(text)};
}

}  // namespace

std::string_view TrimBlanks(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsBlank(text.back())) text.remove_suffix(1);
  return text;
}

Field TakeField(std::string_view& line, char separator, std::string& storage) {
  SkipPadding(line, separator);
  Field field = line.starts_with('"') ? TakeQuoted(line, separator, storage)
                                      : TakeBare(line, separator);
  if (std::any_of(field.text.begin(), field.text.end(), IsControl)) {
    field.spans_lines = std::all_of(
        field.text.begin(), field.text.end(),
        [](char c) { return !IsControl(c) || c == '\n' || c == '\r'; });
    if (!field.spans_lines)
      field.error = "a label holds a control character; is the file binary?";
  }
  if (!line.empty()) line.remove_prefix(separator == kTwoColons ? 2 : 1);
  SkipPadding(line, separator);
  return field;
}

bool HasOnlyEmptyFields(std::string_view line, char separator) {
  std::string storage;
  while (!line.empty()) {
    const Field field = TakeField(line, separator, storage);
    if (!field.text.empty() || !field.error.empty()) return false;
  }
  return true;
}

std::optional<char> DeclaredSeparator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (!line.starts_with("sep=") && !line.starts_with("SEP="))
    return std::nullopt;
  if (line.size() > 6) return std::nullopt;
  return line.size() > 4 ? line[4] : '\t';  // A tab has been trimmed away.
}

std::optional<std::string> Respelt(std::string_view text) {
  if (text.find_first_of(".eE") == std::string_view::npos) return std::nullopt;
  const bool negative = text.starts_with('-');
  const auto magnitude = ParseWholeNumber(text.substr(negative ? 1 : 0));
  if (!magnitude) return std::nullopt;
  return (negative && *magnitude != 0 ? "-" : "") + std::to_string(*magnitude);
}

bool IsDecimal(std::string_view text) {
  double value = 0;
  return !text.empty() && !absl::ascii_isalpha(text[0]) &&
         absl::SimpleAtod({text.data(), text.size()}, &value);
}

bool IsMissingValue(std::string_view text) {
  constexpr std::array<std::string_view, 11> kWords = {
      "NA",   "\\N", "NaN", "nan",  "NULL", "null",
      "None", "N/A", "n/a", "#N/A", "<NA>"};
  return text.size() <= 4 &&
         std::find(kWords.begin(), kWords.end(), text) != kWords.end();
}

std::string QuotedField(std::string_view text) {
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field += '"';
}

void RequireWritable(std::string_view label) {
  if (label.empty()) FailInput("cannot write a node whose label is empty");
  if (std::ranges::all_of(label, absl::ascii_isprint)) return;
  // A tab, DEL and U+0080 to U+009F are not printable, but do read back.
  std::string rest(label);
  for (char& c : rest) {
    if (c == '\t' || c == '\x7f') c = ' ';
    if (c == '\xc2') c = '\xc3';
  }
  if (Printable(rest) != rest) {
    FailInput("cannot write the label " + Quoted(label) +
              ", which holds a line break, a control character or bytes that "
              "are not UTF-8");
  }
}

bool IsFormula(std::string_view text) {
  return TrimBlanks(text).find_first_of("=+-@") == 0 && text.size() > 1 &&
         !IsDecimal(text);
}

std::string FormulaWarning(std::string_view label) {
  return "a spreadsheet would run labels such as " + Quoted(label) +
         " as formulas; they are written as they are, so import their columns "
         "as text";
}

void AppendField(const Labels& labels, NodeIndex node, std::string& out) {
  const size_t start = out.size();
  labels.AppendText(node, out);
  if (labels.all_integers()) return;
  RequireWritable({out.data() + start, out.size() - start});
  if (!NeedsQuotes({out.data() + start, out.size() - start})) return;
  out.replace(start, std::string::npos, QuotedField(out.substr(start)));
}

}  // namespace lockstep
