// Reading a format line by line, with errors that name the file and the line.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <absl/functional/function_ref.h>

#include <lockstep/engine/io/text/text_input.h>

namespace lockstep {

struct FileLine {
  const std::string& file;
  uint64_t line;  // From 1.

  [[noreturn]] void Fail(const std::string& cause) const;
};

// Removes the first word of `text`, and the blanks, commas and semicolons
// around it. Empty at the end.
std::string_view TakeWord(std::string_view& text);

size_t CountWords(std::string_view text);

// Whether `word` is `lower_case` in any letter case.
bool IsKeyword(std::string_view word, std::string_view lower_case);

// Whether `word` is among the words of `list`, which are set apart by spaces.
bool IsAmong(std::string_view word, std::string_view list);

std::string LowerCase(std::string_view text);

class Line : public FileLine {
 public:
  Line(FileLine place, std::string_view text);

  // What is left of the line.
  std::string_view rest() const { return rest_; }
  bool done() const { return rest_.empty(); }
  std::string_view Peek() const;
  std::string_view Word() { return TakeWord(rest_); }
  // A whole number. `what` names it in an error.
  uint64_t Number(std::string_view what);

 private:
  std::string_view rest_;
};

// Calls visit(text, number) on each line, and returns how many there are.
uint64_t ForEachRawLine(
    TextInput& input,
    absl::FunctionRef<void(std::string_view, uint64_t)> visit);

// Visits every line in order, blank ones too. Returns the place of the last.
FileLine ForEachLine(TextInput& input, absl::FunctionRef<void(Line&)> visit);

// The same without blank lines and comments, and with each line trimmed.
FileLine ForEachRow(
    TextInput& input,
    absl::FunctionRef<void(const FileLine&, std::string_view)> visit);

// Refuses a row with a control character or a stray quote.
void CheckFields(const FileLine& place, std::string_view row, char separator);

// The whole text, with every line end as LF.
CountedVector<char> ReadWholeText(TextInput& input);

}  // namespace lockstep
