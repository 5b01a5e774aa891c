#include <algorithm>
#include <filesystem>
#include <span>
#include <utility>

#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {
namespace {

// Whether `separator` occurs outside quotes and brackets.
bool Splits(std::string_view line, char separator) {
  const bool bracketed = line.find_first_of(")}") != std::string_view::npos;
  int depth = 0;
  bool quoted = false;
  char before = ' ';
  for (const char c : line) {
    const bool may_open =
        std::string_view(" \t,;|\"").find(std::exchange(before, c)) !=
        std::string_view::npos;
    if (c == '"') quoted = !quoted && may_open;
    if (quoted) continue;
    if (c == separator && (depth <= 0 || !bracketed)) return true;
    depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
  }
  return false;
}

// Whether spaces and tabs stand for each other: some row is two words without a
// tab, and none has a space inside a cell.
bool MixesBlanks(std::span<const std::string_view> rows) {
  bool untabbed = false;
  for (std::string_view row : rows) {
    if (!Splits(row, '\t')) {
      untabbed |= CountWords(row) == 2;
      continue;
    }
    std::string storage;
    for (int cell = 0; cell < 2; ++cell) {
      const Field field = TakeField(row, '\t', storage);
      if (!field.quoted && field.text.find(' ') != std::string_view::npos)
        return false;
    }
  }
  return untabbed;
}

char GuessSeparator(std::span<const std::string_view> rows) {
  const bool mixed = MixesBlanks(rows);
  // Titles are at the top, so the lower rows decide.
  rows = rows.subspan(std::min(kTitleRows, rows.size() / 2));
  const auto count = [&](const auto& test) {
    return std::count_if(rows.begin(), rows.end(), test);
  };
  const auto two_numbers_before = [](char stop) {
    return [stop](std::string_view row) {
      row = row.substr(0, row.find(stop));
      std::string storage;
      return IsWholeNumber(TakeField(row, kBlanks, storage).text) &&
             IsWholeNumber(TakeField(row, kBlanks, storage).text);
    };
  };
  for (const char separator : {'\t', ';', ',', '|'}) {
    const auto splits = [&](std::string_view row) {
      const std::string_view cell =
          TrimBlanks(row.substr(0, row.find(separator)));
      // A tab after a comma is padding.
      return Splits(row, separator) &&
             (separator != '\t' ||
              !(cell.ends_with(',') || cell.ends_with(';')));
    };
    const auto split_by_blanks = [&](std::string_view row) {
      return splits(row) ? two_numbers_before(separator)(row)
                         : Splits(row, ' ') || Splits(row, '\t');
    };
    // In a few rows among rows that all have a comma, it is part of a label.
    const bool stray =
        separator == ';' && 2 * count(splits) <= std::ssize(rows) &&
        count([](std::string_view row) { return Splits(row, ','); }) ==
            std::ssize(rows);
    if (!stray && count(splits) > count(split_by_blanks)) {
      return separator == '\t' && mixed ? kBlanks : separator;
    }
  }
  return kBlanks;
}

// As in MovieLens. Between words, "::" is more often part of a name.
bool HasTwoColons(std::string_view row) {
  const size_t colons = row.find("::");
  if (colons == std::string_view::npos) return false;
  const std::string_view rest = row.substr(colons + 2);
  return IsInteger(row.substr(0, colons)) &&
         (IsInteger(rest) || rest.find("::") < rest.find_first_of(" \t,;"));
}

}  // namespace

char ChooseSeparator(std::string_view text, std::string_view format) {
  std::vector<std::string_view> rows;
  while (!text.empty() && rows.size() < kSampledRows) {
    const std::string_view row = TrimBlanks(TakeRow(text, "\t;,|"));
    if (!IsIgnored(row)) rows.push_back(row);
  }
  if (rows.empty()) return kBlanks;
  if (const auto declared = DeclaredSeparator(rows[0])) return *declared;
  if (format == "tsv") return '\t';
  if (format.empty() && std::all_of(rows.begin() + (rows.size() > 1 ? 1 : 0),
                                    rows.end(), HasTwoColons)) {
    return kTwoColons;
  }
  const char guess = GuessSeparator(rows);
  if (format == "csv") return guess == ';' ? ';' : ',';
  return format.empty() ? guess : kBlanks;
}

namespace {

Table TableOf(std::string_view text, bool complete, bool is_sheet,
              std::string_view format) {
  const size_t end = text.find_last_of("\r\n");
  if (!complete && end != std::string_view::npos)
    text = text.substr(0, end + 1);
  return {text, complete, is_sheet ? '\t' : ChooseSeparator(text, format)};
}

}  // namespace

Sample::Sample(const TextInput& input, std::string_view format)
    : text(input.head().substr(0, kBlockBytes)),
      head(input.head()),
      complete(input.head_is_everything() && text.size() == head.size()),
      extension(ExtensionOf(input.source().file_name())),
      table(TableOf(text, complete, input.source().is_sheet(), format)) {
  for (std::string_view rest = text; !rest.empty();) {
    lines.push_back(TrimBlanks(TakeLine(rest)));
  }
  if (!complete && lines.size() > 1 && !IsLineEnd(text.back()))
    lines.pop_back();
}

std::vector<std::string_view> Sample::Rows(std::string_view comment,
                                           size_t count) const {
  std::vector<std::string_view> rows;
  for (const std::string_view line : lines) {
    if (rows.size() == count) break;
    if (line.empty() || comment.find(line[0]) != std::string_view::npos)
      continue;
    rows.push_back(line);
  }
  return rows;
}

std::string ExtensionOf(const std::string& path) {
  return LowerCase(std::filesystem::path(path).extension().string());
}

}  // namespace lockstep::tables
