#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edge_layout.h>
#include <lockstep/engine/io/edge_table.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/lines.h>

namespace lockstep {
namespace {

using formats::TakeWord;

// SNAP's "# Nodes: 7 Edges: 9", and KONECT's "% bip ..." above "% 9 7 7".
void ReadComments(const formats::Sample& sample, EdgeLayout& layout) {
  for (const std::string_view line : sample.lines) {
    if (line.empty()) continue;
    if (!IsIgnored(line)) return;
    const std::string lower =
        absl::AsciiStrToLower(std::string(line.substr(1)));
    std::string_view rest = lower;
    const std::string_view first = TakeWord(rest);
    if (line[0] == '%' &&
        (first == "sym" || first == "asym" || first == "bip")) {
      layout.format = "konect";
      layout.bipartite = first == "bip";
    } else if (layout.format == "konect" && layout.declared_rows == 0) {
      layout.declared_rows = ParseWholeNumber(first).value_or(0);
    } else if (first == "nodes:" && ParseWholeNumber(TakeWord(rest)) &&
               TakeWord(rest) == "edges:") {
      layout.format = "snap";
      layout.declared_rows = ParseWholeNumber(TakeWord(rest)).value_or(0);
    }
  }
}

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
      untabbed |= formats::CountWords(row) == 2;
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
  rows = rows.subspan(std::min(formats::kTitleRows, rows.size() / 2));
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
    if (count(splits) > count(split_by_blanks)) {
      return separator == '\t' && mixed ? kBlanks : separator;
    }
  }
  return kBlanks;
}

char ChooseSeparator(const formats::Sample& sample, const std::string& format) {
  const auto rows = sample.Rows("#%", 1000);
  if (rows.empty()) return kBlanks;
  if (const auto declared = DeclaredSeparator(rows[0])) return *declared;
  if (format == "tsv") return '\t';
  const char guess = GuessSeparator(rows);
  if (format == "csv") return guess == ';' ? ';' : ',';
  return format.empty() ? guess : kBlanks;
}

// Applies --columns. Returns the row of the header, if it names the columns.
std::optional<size_t> ChooseColumns(const std::string& text,
                                    const EdgeTable& table,
                                    const std::string& file,
                                    EdgeLayout& layout) {
  std::string_view rest = text;
  std::array<std::string, 2> names;
  std::string storage;
  for (std::string& name : names) name = TakeField(rest, ',', storage).text;
  if (names[0].empty() || names[1].empty() || names[0] == names[1] ||
      !rest.empty()) {
    FailInput(
        "--columns must be two different names or numbers, as from,to or 2,3, "
        "not " +
        Quoted(text));
  }
  const uint64_t first = ParseWholeNumber(names[0]).value_or(0);
  const uint64_t second = ParseWholeNumber(names[1]).value_or(0);
  if (first != 0 && second != 0) {
    layout.columns = {first - 1, second - 1};
    return std::nullopt;
  }
  const auto header = table.FindHeader(names[0], names[1]);
  if (!header)
    FailInput("--columns: " + file + " has no header with the columns " +
              Quoted(text));
  layout.columns = header->columns;
  return header->row;
}

// Finds the columns, and returns how many rows stand above the first edge.
size_t FindColumnsAndHeader(const EdgeTable& table, const LoadOptions& options,
                            const std::string& file, EdgeLayout& layout) {
  if (!options.columns.empty()) {
    if (const auto row = ChooseColumns(options.columns, table, file, layout))
      return *row + 1;
  } else {
    layout.columns = table.FirstFilledColumns();
  }
  if (const auto header = table.FindUsualHeader()) {
    if (options.columns.empty()) layout.columns = header->columns;
    return header->row + 1;
  }

  if (options.columns.empty() && table.HasHalfOfUsualHeader()) {
    FailInput(file +
              " has only one of the columns Source and Target; name two with "
              "--columns");
  }
  const size_t top = table.RowsAboveData(layout.columns);
  if (top == 0 && layout.separator != kBlanks &&
      table.FirstRowIsApart(layout.columns)) {
    layout.warnings.push_back("the first row of " + file +
                              " was read as an edge; if it is a "
                              "header, name its columns with --columns");
  }
  if (top == 0 && layout.separator == kBlanks && table.FirstRowIsWider()) {
    layout.warnings.push_back("the first row of " + file +
                              " was read as an edge; if it is a "
                              "title, put # before it");
  }
  // pandas writes its row numbers in a first column without a name.
  if (top > 0 && options.columns.empty() && table.Cell(top - 1, 0).empty() &&
      !table.Cell(top - 1, 2).empty()) {
    layout.columns = {1, 2};
  }
  return top;
}

}  // namespace

bool EdgeLayout::Ignores(std::string_view line) const {
  line = TrimBlanks(line);
  if (!IsIgnored(line)) return HasOnlyEmptyFields(line, separator);
  // Under a table's header, "#tag,b" is a row.
  return separator == kBlanks || header_lines == 0 || numeric ||
         line.size() < 2 || IsBlank(line[1]) ||
         line.find(separator) == std::string_view::npos;
}

EdgeLayout FindEdgeLayout(const TextInput& input, const LoadOptions& options) {
  EdgeLayout layout;
  const formats::Sample sample(input);
  if (input.head().starts_with(kNoHeaderComment) && options.columns.empty()) {
    return {.format = "edgelist"};
  }
  ReadComments(sample, layout);
  layout.separator = ChooseSeparator(sample, options.format);

  const EdgeTable table(input.head(), sample.lines.size(), layout.separator);
  const bool as_it_is = options.format == "edgelist" && options.columns.empty();
  const size_t top =
      as_it_is ? 0 : FindColumnsAndHeader(table, options, input.name(), layout);
  layout.header_lines = table.LinesAbove(top);
  layout.numeric = table.IsNumeric(top, layout.columns);
  if (top == 0 && layout.numeric && table.Cell(0, 2).empty()) {
    layout.possible_counts = {ParseWholeNumber(table.Cell(0, 0)).value_or(0),
                              ParseWholeNumber(table.Cell(0, 1)).value_or(0)};
  }

  if (layout.format.empty()) {
    layout.format = layout.separator == '\t'
                        ? top > 0 || !layout.numeric ? "tsv" : "edgelist"
                    : layout.separator == kBlanks ? "edgelist"
                                                  : "csv";
  }
  // Plain numbers may be set apart by tabs in one row and spaces in the next.
  if (layout.separator == '\t' && layout.numeric && top == 0 &&
      options.columns.empty()) {
    layout.separator = kBlanks;
    layout.columns = {0, 1};
  }
  if (layout.bipartite) {
    layout.warnings.push_back(
        input.name() +
        " is bipartite, so its nodes are labelled left:ID and right:ID");
  }
  return layout;
}

}  // namespace lockstep
