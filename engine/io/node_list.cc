// A list may start with a column name such as "node" or "label", and with a
// title of several words above that name or above numbers. An empty subset
// brings a warning.
#include <optional>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep {
namespace {

// The line's label, without its quotes or any empty cells after it. One that is
// alone on its line needs no quotes for its spaces.
std::string LabelOf(std::string_view line, const Labels& labels) {
  if (!line.starts_with('"') && labels.Find(line)) return std::string(line);
  for (const char separator : {',', ';', '\t'}) {
    std::string storage;
    std::string_view rest = line;
    const Field field = TakeField(rest, separator, storage);
    if (!field.error.empty() || !HasOnlyEmptyFields(rest, separator)) continue;
    if (field.text.size() < line.size()) return std::string(field.text);
  }
  return std::string(line);
}

std::optional<NodeIndex> FindNode(const std::string& label,
                                  const Labels& labels) {
  if (const auto node = labels.Find(label)) return node;
  const auto plain = labels.all_integers() ? Respelt(label) : std::nullopt;
  return plain ? labels.Find(*plain) : std::nullopt;
}

// A title or a header must show that it is one, or a misspelt first label would
// be lost. A header is a column's usual name, and only labels follow it. A
// title is several words, above a header or above numbers.
uint64_t HeaderLines(const tables::Sample& sample, const Labels& labels) {
  uint64_t declaration = 0;
  size_t titles = 0;
  for (size_t i = 0; i < sample.lines.size() && titles <= tables::kTitleRows;
       ++i) {
    const std::string label = LabelOf(sample.lines[i], labels);
    if (IsIgnored(sample.lines[i]) || label.empty()) continue;
    if (DeclaredSeparator(sample.lines[i])) {
      declaration = i + 1;
      continue;
    }
    if (labels.all_integers() && IsWholeNumber(label)) return i;
    if (labels.Find(label) ||
        (labels.all_integers() && label[0] >= '0' && label[0] <= '9'))
      break;
    if (tables::IsNodeListName(label) && CountWords(label) == 1) return i + 1;
    if (CountWords(label) < 2) break;
    ++titles;
  }
  return declaration;
}

}  // namespace

absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels) {
  return Guarded([&]() -> absl::StatusOr<NodeSet> {
    TextInput input(OpenText(OpenSource(path)));
    input.SkipLines(HeaderLines(tables::Sample(input), labels));
    NodeSet set(labels.size());
    input.Parse(1, [&](std::string_view block, size_t /*worker*/) {
      uint64_t number = 0;
      for (; !block.empty(); ++number) {
        const std::string_view line = TrimBlanks(TakeLine(block));
        const std::string label = LabelOf(line, labels);
        // "#tag" is a comment only if the graph has no such node.
        if (const auto node = FindNode(label, labels)) {
          set.Insert(*node);
        } else if (!label.empty() && !IsIgnored(line)) {
          const bool columns =
              label.find_first_of(" \t,;") != std::string::npos;
          const bool title = set.Empty() && labels.all_integers() &&
                             !IsDecimal(label) && !IsMissingValue(label);
          throw LineError{number,
                          "the graph has no node " + Quoted(label) +
                              (columns ? "; give one label a line"
                               : title ? "; if that is a title, put # before it"
                                       : "")};
        }
      }
      return number;
    });
    return set;
  });
}

}  // namespace lockstep
