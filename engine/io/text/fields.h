// Labels as fields of a line. A field in double quotes may hold the separator,
// and a quote inside it is written twice.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/labels.h>

namespace lockstep {

constexpr bool IsBlank(char c) { return c == ' ' || c == '\t'; }

constexpr bool IsControl(char c) {
  return static_cast<unsigned char>(c) < ' ' && c != '\t';
}

std::string_view TrimBlanks(std::string_view text);

// Whether a trimmed line is empty or a comment.
constexpr bool IsIgnored(std::string_view line) {
  return line.empty() || line[0] == '#' || line[0] == '%';
}

// Whether the rest of a row is a comment. "#tag" is a label, "# note" is not.
constexpr bool StartsRemark(std::string_view rest) {
  return IsIgnored(rest) && (rest.size() < 2 || IsBlank(rest[1]));
}

// As a separator, a space stands for any run of blanks.
inline constexpr char kBlanks = ' ';
// Stands for "::".
inline constexpr char kTwoColons = '\x1f';

struct Field {
  std::string_view text;
  std::string_view error;  // Empty if the field is well formed.
  bool quoted = false;
  bool spans_lines = false;
};

// Removes the first field of `line`, and the separator after it. The text has
// no blanks around it, and lies in the line or in `storage`. Among blanks, a
// tuple such as (0, 1) is one field.
Field TakeField(std::string_view& line, char separator, std::string& storage);

bool HasOnlyEmptyFields(std::string_view line, char separator);

// The separator that a spreadsheet's line "sep=;" declares.
std::optional<char> DeclaredSeparator(std::string_view line);

// The plain spelling of an integer that is written as 1.0 or -1e+05.
std::optional<std::string> Respelt(std::string_view text);
// An integer in any spelling.
inline bool IsWholeNumber(std::string_view text) {
  return IsInteger(text) || Respelt(text);
}

// Any number, but no word such as "inf".
bool IsDecimal(std::string_view text);
// What R, pandas, spreadsheets and databases write for a missing value.
bool IsMissingValue(std::string_view text);

// `text` in double quotes, with those inside it doubled.
std::string QuotedField(std::string_view text);

// Throws a Failure for a label that no file gives back: one that is empty, is
// not UTF-8, or holds a line break or another control character.
void RequireWritable(std::string_view label);

// Whether a spreadsheet would evaluate a cell with this text.
bool IsFormula(std::string_view text);
std::string FormulaWarning(std::string_view label);

// Appends a node's label, in quotes if it would otherwise be misread. Refuses
// one that cannot be written.
void AppendField(const Labels& labels, NodeIndex node, std::string& out);

}  // namespace lockstep
