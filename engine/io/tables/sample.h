#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/tables/table.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::tables {

// The start of a file, to tell its format by. Valid until the input is parsed.
struct Sample {
  // `format` is what --format says of an edge list's separator, if anything.
  explicit Sample(const TextInput& input, std::string_view format = "");

  std::string_view text;  // At most one block.
  std::string_view head;  // More, if the first lines are very long.
  // Without the blanks around them. A line that may go on is left out, unless
  // it is the only one.
  std::vector<std::string_view> lines;
  bool complete;          // Whether this is the whole file.
  std::string extension;  // In lower case, with its dot.
  Table table;            // The first of the lines as cells.

  // The first `count` lines that are neither blank nor start with a character
  // of `comment`.
  std::vector<std::string_view> Rows(std::string_view comment,
                                     size_t count) const;
};

// In lower case, with its dot.
std::string ExtensionOf(const std::string& path);

// What sets apart the cells of the rows in `text`, as TakeField takes it.
// `format` is what --format says, if anything.
char ChooseSeparator(std::string_view text, std::string_view format);

}  // namespace lockstep::tables
