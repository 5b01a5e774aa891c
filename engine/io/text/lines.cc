#include <algorithm>
#include <charconv>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep {
namespace {

bool IsSeparator(char c) {
  return c == ' ' || c == '\t' || c == ',' || c == ';';
}

void SkipSeparators(std::string_view& text) {
  while (!text.empty() && IsSeparator(text.front())) text.remove_prefix(1);
}

}  // namespace

uint64_t ForEachRawLine(
    TextInput& input,
    absl::FunctionRef<void(std::string_view, uint64_t)> visit) {
  uint64_t lines = input.skipped_lines();
  input.Parse(1, [&](std::string_view block, size_t /*worker*/) {
    const uint64_t before = lines;
    while (!block.empty()) visit(TakeLine(block), ++lines);
    return lines - before;
  });
  return lines;
}

void FileLine::Fail(const std::string& cause) const {
  FailInput(absl::StrCat(file, ", line ", line, ": ", cause));
}

std::string_view TakeWord(std::string_view& text) {
  SkipSeparators(text);
  size_t size = 0;
  while (size < text.size() && !IsSeparator(text[size])) ++size;
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  SkipSeparators(text);
  return word;
}

size_t CountWords(std::string_view text) {
  size_t count = 0;
  while (!TakeWord(text).empty()) ++count;
  return count;
}

bool IsKeyword(std::string_view word, std::string_view lower_case) {
  return std::equal(word.begin(), word.end(), lower_case.begin(),
                    lower_case.end(),
                    [](char a, char b) { return absl::ascii_tolower(a) == b; });
}

bool IsAmong(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (TakeWord(list) == word) return true;
  }
  return false;
}

std::string LowerCase(std::string_view text) {
  return absl::AsciiStrToLower(std::string(text));
}

Line::Line(FileLine place, std::string_view text)
    : FileLine(place), rest_(text) {
  SkipSeparators(rest_);
}

std::string_view Line::Peek() const {
  std::string_view copy = rest_;
  return TakeWord(copy);
}

uint64_t Line::Number(std::string_view what) {
  const std::string_view word = Word();
  uint64_t number = 0;
  const char* end = word.data() + word.size();
  const auto parsed = std::from_chars(word.data(), end, number);
  if (parsed.ec == std::errc() && parsed.ptr == end) return number;
  if (const auto spelt_otherwise = ParseWholeNumber(word))
    return *spelt_otherwise;
  Fail(std::string(what) +
       (word.empty() ? " is missing"
                     : " must be a whole number, not " + Quoted(word)));
}

FileLine ForEachLine(TextInput& input, absl::FunctionRef<void(Line&)> visit) {
  const uint64_t lines =
      ForEachRawLine(input, [&](std::string_view text, uint64_t number) {
        Line line({input.name(), number}, text);
        visit(line);
      });
  return {input.name(), std::max<uint64_t>(lines, 1)};
}

FileLine ForEachRow(
    TextInput& input,
    absl::FunctionRef<void(const FileLine&, std::string_view)> visit) {
  const uint64_t lines =
      ForEachRawLine(input, [&](std::string_view text, uint64_t number) {
        const std::string_view row = TrimBlanks(text);
        if (IsIgnored(row)) return;
        // A tab at the start may follow an empty cell.
        visit({input.name(), number}, text.starts_with('\t') ? text : row);
      });
  return {input.name(), std::max<uint64_t>(lines, 1)};
}

void CheckFields(const FileLine& place, std::string_view row, char separator) {
  std::string storage;
  while (!row.empty() && !(separator == kBlanks && StartsRemark(row))) {
    const Field field = TakeField(row, separator, storage);
    if (!field.error.empty()) place.Fail(std::string(field.error));
  }
}

CountedVector<char> ReadWholeText(TextInput& input) {
  CountedVector<char> whole;
  ForEachRawLine(input, [&](std::string_view text, uint64_t /*number*/) {
    whole.insert(whole.end(), text.begin(), text.end());
    whole.push_back('\n');
  });
  return whole;
}

}  // namespace lockstep
