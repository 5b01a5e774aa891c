#include <algorithm>
#include <array>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/sniff.h>

namespace lockstep {
namespace {

constexpr size_t kAbsent = std::string_view::npos;

// A line that is not blank or a comment, in lower case.
struct Row {
  uint64_t number;
  std::string_view text;
  std::vector<std::string_view> words;  // At least one. Split at every blank.

  std::string_view Word(size_t i) const {
    return i < words.size() ? words[i] : "";
  }
  bool IsIntegerLabel(size_t i) const {
    const std::string_view word = Word(i);
    const bool quoted = word.size() > 2 && word[0] == '"' && word.back() == '"';
    return IsInteger(quoted ? word.substr(1, word.size() - 2) : word);
  }
  bool Integers() const { return IsIntegerLabel(0) && IsIntegerLabel(1); }
};

struct Sample {
  std::vector<Row> rows;
  uint64_t blank_lines = 0;
  bool complete = false;
};

Sample TakeSample(std::string_view text, bool complete) {
  constexpr size_t kMostRows = 1000;
  Sample sample;
  for (uint64_t number = 1; !text.empty() && sample.rows.size() < kMostRows;
       ++number) {
    Row row{number, TrimBlanks(TakeLine(text))};
    if (text.empty() && !complete) break;  // The line may go on.
    sample.blank_lines += row.text.empty() ? 1 : 0;
    if (IsIgnored(row.text)) continue;
    for (std::string_view rest = row.text; !rest.empty();) {
      row.words.push_back(rest.substr(0, rest.find_first_of(" \t")));
      rest = TrimBlanks(rest.substr(row.words.back().size()));
    }
    sample.rows.push_back(std::move(row));
  }
  sample.complete = complete && text.empty();
  return sample;
}

bool StartsWithAny(std::string_view text,
                   std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](auto start) { return text.starts_with(start); });
}

bool IsDimacs(std::span<const Row> rows) {
  const auto header =
      std::find_if(rows.begin(), rows.end(),
                   [](const Row& row) { return row.Word(0) != "c"; });
  return header != rows.end() && header->Word(0) == "p" &&
         !IsInteger(header->Word(1)) && IsInteger(header->Word(2)) &&
         IsInteger(header->Word(3));
}

// A header "n m ...", then n rows of integers that differ in length.
bool IsMetis(const Sample& sample) {
  const Row& header = sample.rows[0];
  bool ragged = false;
  for (const Row& row : sample.rows) {
    if (!std::all_of(row.words.begin(), row.words.end(), IsInteger)) {
      return false;
    }
    ragged |= row.words.size() != header.words.size();
  }
  const uint64_t nodes = ParseWholeNumber(header.Word(0)).value_or(0);
  const auto edges = ParseWholeNumber(header.Word(1));
  const uint64_t rows = sample.rows.size() - 1;
  return ragged && edges && *edges <= nodes * (nodes - 1) / 2 &&
         rows <= nodes &&
         (!sample.complete || nodes <= rows + sample.blank_lines);
}

// A comma or a semicolon among the first two words, outside quotes or brackets.
bool HasSeparator(const Row& row) {
  int depth = 0;
  bool quoted = false;
  const std::string_view last = row.words[row.words.size() > 1 ? 1 : 0];
  for (const char c : std::string_view(row.text.begin(), last.end())) {
    quoted = quoted != (c == '"');
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if ((c == ',' || c == ';') && !quoted && depth == 0) return true;
  }
  return false;
}

// Such as "New York<TAB>Boston", which is not an edge from New to York.
bool SplitsTabbedLabel(const Row& row) {
  const size_t tab = row.text.find('\t');
  if (tab == kAbsent || row.Integers()) return false;
  const auto split = [](std::string_view cell) {
    cell = TrimBlanks(cell.substr(0, cell.find('\t')));
    return !cell.starts_with('"') && cell.find(' ') != kAbsent;
  };
  return row.text.find('"') > tab &&
         (split(row.text) || split(row.text.substr(tab + 1)));
}

std::string_view OtherFormat(const Sample& sample) {
  const std::vector<Row>& rows = sample.rows;
  const Row& first = rows[0];
  const std::string_view word = first.Word(0);
  if (StartsWithAny(word, {"<!doctype", "<html"})) return "HTML";
  if (StartsWithAny(word, {"<?xml", "<!--", "<graphml", "<gexf"})) return "XML";
  if (StartsWithAny(word, {"*vertices", "*network"})) return "Pajek";
  if (StartsWithAny(word, {"{", "[{", "[["}) || word == "[") return "JSON";
  if (word.ends_with("graph") || word == "strict") {
    if (first.text.ends_with('{')) return "DOT";
  }
  for (const Row& row :
       std::span(rows).first(std::min<size_t>(rows.size(), 4))) {
    if (StartsWithAny(row.text, {"graph [", "graph["}) || row.text == "graph") {
      return "GML";
    }
  }
  if (IsDimacs(rows)) return "DIMACS or PACE";
  if (IsMetis(sample)) return "METIS";
  if (std::all_of(rows.begin(), rows.end(), HasSeparator)) return "CSV";
  const auto tabbed = [](const Row& row) {
    return row.text.find('\t') != kAbsent;
  };
  if (std::all_of(rows.begin(), rows.end(), tabbed) &&
      std::any_of(rows.begin(), rows.end(), SplitsTabbedLabel)) {
    return "a table with spaces in unquoted labels";
  }
  return "";
}

// The usual names of columns, or any words above nothing but numbers.
bool HasHeader(std::span<const Row> rows) {
  const Row& first = rows[0];
  if (rows.size() < 2 || first.words.size() < 2) return false;
  if (first.Word(0) == "source" && first.Word(1) == "target") return true;
  if (first.Word(0) == "from" && first.Word(1) == "to") return true;
  return !first.IsIntegerLabel(0) && !first.IsIntegerLabel(1) &&
         std::all_of(rows.begin() + 1, rows.end(),
                     [](const Row& row) { return row.Integers(); });
}

}  // namespace

void RequirePlainText(const TextInput& input) {
  struct Signature {
    std::string_view start;
    const char* problem;
  };
  static constexpr auto kSignatures = std::to_array<Signature>({
      {"\x1f\x8b", "is compressed with gzip; unpack it first"},
      {"BZh91AY&SY", "is compressed with bzip2; unpack it first"},
      {"\xfd\x37zXZ", "is compressed with xz; unpack it first"},
      {"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it first"},
      {"PK\x03\x04", "is a zip archive; unpack it first"},
      {"\xff\xfe", "is UTF-16 text; save it as UTF-8"},
      {"\xfe\xff", "is UTF-16 text; save it as UTF-8"},
  });
  for (const Signature& signature : kSignatures) {
    if (input.head().starts_with(signature.start)) {
      FailInput(input.name() + " " + signature.problem);
    }
  }
  if (input.head().find('\0') != kAbsent) {
    FailInput(input.name() + " is a binary file, not text");
  }
}

void RequireEdgeList(const TextInput& input) {
  std::string lower_case(input.head());
  absl::AsciiStrToLower(&lower_case);
  const std::string_view head = lower_case;
  const Sample sample = TakeSample(head, input.head_is_everything());
  if (sample.rows.empty()) return;
  const bool banner = TrimBlanks(head.substr(head.find_first_not_of("%\r\n")))
                          .starts_with("matrixmarket matrix");
  const std::string_view other = banner ? "Matrix Market" : OtherFormat(sample);
  const std::string anyway = " (--format edgelist reads it as it is)";
  if (!other.empty()) {
    FailInput(absl::StrCat(input.name(), " looks like ", std::string(other),
                           ", not an edge list", anyway));
  }
  if (HasHeader(sample.rows)) {
    FailInput(absl::StrCat(
        input.name(), ", line ", sample.rows[0].number,
        ": this looks like a header, not an edge; put # before it", anyway));
  }
}

}  // namespace lockstep
