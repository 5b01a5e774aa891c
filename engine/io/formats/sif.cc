// Cytoscape's SIF: a node, a kind of relation, and any number of other nodes.
// Tabs separate them if the file has any, and else blanks. SIF has neither
// quotes nor comments, but files do: a label may be wholly in quotes, and a row
// that starts with # or % is a comment unless it has a relation of the others.

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {

namespace {

tables::Cells SplitSif(std::string_view row, char separator) {
  tables::Cells cells;
  std::string storage;
  while (!row.empty() &&
         (cells.empty() || separator != kBlanks || !StartsRemark(row))) {
    std::string_view rest = row;
    Field field = TakeField(rest, separator, storage);
    if (!field.error.empty()) {
      row = TrimBlanks(row);
      field.text = row.substr(0, row.find(separator));
      rest = row.substr(field.text.size());
    }
    if (!field.text.empty()) cells.emplace_back(TrimBlanks(field.text));
    row = rest;
  }
  return cells;
}

// The sampled rows, split as SIF whatever their labels hold.
struct SifSample {
  explicit SifSample(const Sample& sample) {
    const auto lines = sample.Rows("#%", tables::kSampledRows);
    for (const std::string_view line : lines) {
      if (line.find('\t') != std::string_view::npos) separator = '\t';
    }
    for (const std::string_view line : lines) {
      tables::Cells cells = SplitSif(line, separator);
      lone_or_whole &= cells.size() != 2;
      if (cells.size() < 3) continue;
      for (const size_t column : {0, 1, 2}) ++uses[column][cells[column]];
      rows.push_back(std::move(cells));
    }
  }

  size_t Uses(size_t column, const std::string& word) const {
    const auto entry = uses[column].find(word);
    return entry == uses[column].end() ? 0 : entry->second;
  }
  // Whether some word of a column passes the test.
  bool Any(size_t column, const auto& test) const {
    return std::ranges::any_of(rows,
                               [&](auto& row) { return test(row[column]); });
  }

  char separator = kBlanks;
  bool lone_or_whole = true;
  std::vector<tables::Cells> rows;  // Those with a relation.
  std::array<std::map<std::string, size_t>, 3> uses;
};

}  // namespace

bool IsSif(const Sample& sample) {
  const SifSample sif(sample);
  if (sif.rows.empty()) return false;
  const auto is_source = [&](auto& word) { return sif.Uses(0, word) > 0; };
  const bool middle_is_node = sif.Any(1, is_source);
  const auto is_fraction = [](auto& word) {
    return IsDecimal(word) && !IsWholeNumber(word);
  };
  const bool weighted =
      sif.Any(2, is_fraction) && !sif.Any(0, is_fraction) &&
      !sif.Any(2, [](auto& word) { return !IsDecimal(word); });
  const bool named = sample.extension == ".sif";
  if (sif.lone_or_whole && !middle_is_node && (named || !weighted) &&
      !sif.Any(1, [](auto& word) {
        return !IsAmong(word, "pp pd pr rc cr gl pm mp");
      })) {
    return true;
  }
  // Tables also go under this extension: with commas, a header or weights.
  const char other = sample.table.separator();
  return named && !(weighted && (middle_is_node || !sif.Any(2, is_source))) &&
         !(other != sif.separator && !IsBlank(other) &&
           sif.Any(1,
                   [&](auto& word) {
                     return word.find(other) != std::string::npos;
                   })) &&
         (sif.Uses(1, sif.rows[0][1]) > 1 ||
          !tables::FindHeading(sample.table, "", "").settled);
}

LoadedGraph ReadSif(TextInput& input, const LoadOptions& /*options*/) {
  const SifSample sif((Sample(input)));
  // No other row has the first one's relation or nodes.
  const auto is_alone = [&](const std::string& node) {
    return sif.Uses(0, node) + sif.Uses(2, node) == 1;
  };
  const bool titled = sif.rows.size() > 2 && sif.Uses(1, sif.rows[0][1]) == 1 &&
                      is_alone(sif.rows[0][0]) && is_alone(sif.rows[0][2]);
  LabeledEdges edges(1);
  ForEachRawLine(input, [&](std::string_view text, uint64_t number) {
    const FileLine place = {input.name(), number};
    const std::string_view row = TrimBlanks(text);
    const tables::Cells cells = SplitSif(row, sif.separator);
    if (IsIgnored(row) && (cells.size() < 3 || sif.Uses(1, cells[1]) == 0))
      return;
    if (std::ranges::any_of(row, IsControl))
      place.Fail("a label holds a control character; is the file binary?");
    if (cells.size() == 2)
      place.Fail("a relation needs a node on each side, but the line is " +
                 Quoted(row));
    if (cells.size() == 1) edges.AddNode(cells[0]);
    for (size_t i = 2; i < cells.size(); ++i) edges.Add(0, cells[0], cells[i]);
  });
  LoadedGraph loaded = BuildLabeled(std::move(edges), input.name(), "sif");
  if (titled) {
    loaded.warnings.push_back(
        "the first row of " + input.name() +
        " was read as an edge; if it is a title or a header, put # before it");
  }
  return loaded;
}

}  // namespace lockstep::formats
