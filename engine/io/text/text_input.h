// Text as blocks of whole lines, so that a file of any size is parsed in
// parallel and in little memory. Lines end with LF, CRLF or CR.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include <absl/functional/function_ref.h>

#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/text/byte_source.h>

namespace lockstep {

inline constexpr size_t kBlockBytes = size_t{256} << 10;
inline constexpr size_t kLongestLine = size_t{64} << 20;
// This many zero bytes follow a block, so that a parser may read whole words.
inline constexpr size_t kBlockPadding = 8;

// Thrown by a parser of blocks, which cannot know where in the file it is.
struct LineError {
  uint64_t line;  // In the block, from 0.
  std::string cause;
};

class TextInput {
 public:
  // Skips a UTF-8 byte-order mark.
  explicit TextInput(std::unique_ptr<ByteSource> source);

  const ByteSource& source() const { return *source_; }
  const std::string& name() const { return source_->name(); }

  // The start of the text, to tell its format by. Valid until it is parsed. It
  // is one block, or more if its lines are very long.
  std::string_view head() const { return {pending_.data(), pending_.size()}; }
  bool head_is_everything() const { return ended_; }

  // Leaves the first lines of the head out of the parse.
  void SkipLines(uint64_t count);
  uint64_t skipped_lines() const { return skipped_lines_; }

  // Keeps a row in one block though a quoted cell of it holds a line break.
  // `separators` is as for TakeRow.
  void KeepRowsWhole(std::string separators) {
    separators_ = std::move(separators);
  }

  const std::string& row_separators() const { return separators_; }

  // All of the text, however long its lines are, in place of a parse.
  CountedVector<char> TakeAll();

  // Calls parse(block, worker) on each block, which ends with a line end.
  // `parse` returns the number of lines in the block. Workers, numbered from 0,
  // run in parallel; a single one gets the blocks in order. The LineError that
  // is earliest in the file becomes a Failure that names the file and the line.
  void Parse(size_t workers,
             absl::FunctionRef<uint64_t(std::string_view, size_t)> parse);

 private:
  void ReadMore(CountedVector<char>& text, size_t& size);
  // The next block, kept in `text`, or an empty one at the end.
  std::string_view NextBlock(CountedVector<char>& text);

  std::unique_ptr<ByteSource> source_;
  CountedVector<char> pending_;  // Read, but not yet handed out.
  bool ended_ = false;
  uint64_t skipped_lines_ = 0;
  std::string separators_;
};

constexpr bool IsLineEnd(char c) { return c == '\n' || c == '\r'; }

// Removes the first line from `text`, and returns it without its end.
inline std::string_view TakeLine(std::string_view& text) {
  size_t size = 0;
  while (size < text.size() && !IsLineEnd(text[size])) ++size;
  const std::string_view line = text.substr(0, size);
  text.remove_prefix(size);
  if (text.starts_with('\r')) text.remove_prefix(1);
  if (text.starts_with('\n')) text.remove_prefix(1);
  return line;
}

// The same for a row of a table, which goes on past a line end inside a quoted
// cell. A cell starts after any of `separators`; with none, a row is a line. So
// it is in a comment, or if the quote is never properly closed.
std::string_view TakeRow(std::string_view& text, std::string_view separators);

// How many lines a row from TakeRow takes up.
uint64_t CountLines(std::string_view row);

}  // namespace lockstep
