// Rutherford-Boeing and Harwell-Boeing: a title, counts of lines, the type and
// size, and Fortran formats. Then come the columns' offsets, the rows of their
// entries, and values, which do not matter here.

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/numbered_edges.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

// As "RSA 48 48 224 0": real, symmetric and assembled.
bool IsTypeLine(std::string_view line) {
  const std::string type = LowerCase(TakeWord(line));
  return type.size() == 3 && IsAmong(type.substr(0, 1), "r c i p q") &&
         IsAmong(type.substr(1, 1), "s u h z r") &&
         IsAmong(type.substr(2), "a e") && CountWords(line) >= 3 &&
         ParseWholeNumber(TakeWord(line));
}

// Removes a format such as (16I5) or (10(1X,I5)) from `formats`, and returns
// its 5.
uint64_t TakeFieldWidth(const FileLine& place, std::string_view& formats) {
  size_t size = 0;
  for (int depth = 0; size < formats.size();) {
    const char c = formats[size++];
    if (c == '(') ++depth;
    if (c == ')' && --depth <= 0) break;
  }
  const std::string_view format = formats.substr(0, size);
  formats.remove_prefix(size);
  uint64_t width = 0;
  if (const size_t at = format.find_first_of("iI");
      at != std::string_view::npos) {
    const std::string_view digits = TrimBlanks(format.substr(at + 1));
    std::from_chars(digits.data(), digits.data() + digits.size(), width);
  }
  if (width == 0)
    place.Fail("expected a Fortran format such as (16I5), but found " +
               Quoted(format));
  return width;
}

class BoeingReader {
 public:
  void Read(Line& line) {
    if (line.done()) return;
    if (!rows_) return ReadHeader(line);
    if (widths_[0] == 0) {
      std::string_view formats = line.rest();
      for (uint64_t& width : widths_) width = TakeFieldWidth(line, formats);
      return;
    }
    if (std::exchange(right_hand_sides_, false)) return;
    while (!line.done() && !rows_->done()) {
      // Numbers that fill their fields run together.
      const uint64_t width = widths_[rows_->in_offsets() ? 0 : 1];
      for (std::string_view run = line.Word();
           !run.empty() && !rows_->done();) {
        const size_t size = (run.size() - 1) % width + 1;
        rows_->Add(
            line, Line(line, run.substr(0, size)).Number("an offset or a row"));
        run.remove_prefix(size);
      }
    }
  }

  LoadedGraph Finish(const FileLine& end) && {
    if (!rows_) end.Fail("the line 'TYPE ROWS COLUMNS ENTRIES' is missing");
    return std::move(*rows_).Build(end, "rb");
  }

 private:
  void ReadHeader(Line& line) {
    if (!IsTypeLine(line.rest())) {
      // Harwell-Boeing has a fifth count, of the lines that one more line of
      // the header describes.
      for (int i = 0; i < 4; ++i) line.Word();
      right_hand_sides_ = ParseWholeNumber(line.Word()).value_or(0) > 0;
      return;
    }
    if (IsKeyword(line.Word().substr(2), "e"))
      line.Fail(
          "the matrix is a sum of finite elements; only an assembled one is "
          "read");
    const uint64_t rows = line.Number("the number of rows");
    const uint64_t columns = line.Number("the number of columns");
    RequireSquare(line, rows, columns);
    rows_.emplace(
        line, CompressedRows::Header{rows, line.Number("the number of entries"),
                                     1, true});
  }

  std::optional<CompressedRows> rows_;
  std::array<uint64_t, 2> widths_ = {};  // Of an offset, and of a row.
  bool right_hand_sides_ = false;
};

}  // namespace

bool IsRutherfordBoeing(const Sample& sample) {
  const auto rows = sample.Rows("", kTitleRows + 4);
  return std::ranges::adjacent_find(rows, [](auto type, auto formats) {
           return IsTypeLine(type) && formats.starts_with('(');
         }) != rows.end();
}

LoadedGraph ReadRutherfordBoeing(TextInput& input,
                                 const LoadOptions& /*options*/) {
  BoeingReader reader;
  const FileLine end =
      ForEachLine(input, [&](Line& line) { reader.Read(line); });
  return std::move(reader).Finish(end);
}

}  // namespace lockstep::formats
