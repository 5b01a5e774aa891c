#include <algorithm>
#include <utility>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::formats {
namespace {

// In lower case. Empty if there is none.
std::string FirstRow(const Sample& sample) {
  const auto rows = sample.Rows("#%/", 1);
  return rows.empty() ? "" : LowerCase(rows[0]);
}

bool StartsWithAny(const Sample& sample, std::string_view starts) {
  const std::string first = FirstRow(sample);
  while (!starts.empty()) {
    if (first.starts_with(TakeWord(starts))) return true;
  }
  return false;
}

// Whether one of the first rows starts with `lower_case`, in any letter case.
bool HasRow(const Sample& sample, size_t within, std::string_view lower_case) {
  return std::ranges::any_of(sample.Rows("#%", within), [&](auto row) {
    return IsKeyword(row.substr(0, lower_case.size()), lower_case);
  });
}

}  // namespace

bool IsHtml(const Sample& sample) {
  return FirstRow(sample).starts_with("<!doctype html") ||
         StartsWithAny(sample, "<html <head <body <meta <script <div <title") ||
         (StartsWithAny(sample, "<!-- <?xml") &&
          sample.text.find("<html") != std::string_view::npos &&
          sample.text.find("<html") < sample.text.find("<graph"));
}

bool IsXml(const Sample& sample) {
  return StartsWithAny(sample, "<?xml <!-- <!doctype <svg") ||
         FirstRow(sample).starts_with("<graph ");
}

bool IsJson(const Sample& sample) {
  return StartsWithAny(sample, "{\" [{ [[ [\"") ||
         IsAmong(FirstRow(sample), "{ [") ||
         (sample.extension == ".json" && StartsWithAny(sample, "{ [")) ||
         FirstRow(sample).starts_with("{ \"");
}

bool IsLfsPointer(const Sample& sample) {
  return FirstRow(sample).starts_with("version https://git-lfs");
}

bool IsDot(const Sample& sample) {
  const std::string first = FirstRow(sample);
  std::string_view rest = first;
  return IsAmong(TakeWord(rest), "graph digraph strict graph{ digraph{") &&
         (first.find('{') != std::string::npos ||
          sample.Rows("#%/", 2).back().starts_with('{'));
}

bool IsUcinet(const Sample& sample) {
  return std::ranges::any_of(sample.Rows("#%", kTitleRows + 1), [&](auto row) {
    if (!IsKeyword(TakeWord(row), "dl")) return false;
    return row.empty() || row.find('=') != std::string_view::npos ||
           HasRow(sample, sample.lines.size(), "data:");
  });
}

bool IsVna(const Sample& sample) {
  return HasRow(sample, kTitleRows + 1, "*node data") ||
         HasRow(sample, kTitleRows + 1, "*node properties") ||
         HasRow(sample, kTitleRows + 1, "*tie data");
}

bool IsGdf(const Sample& sample) {
  return HasRow(sample, kTitleRows + 1, "nodedef>") ||
         HasRow(sample, kTitleRows + 1, "edgedef>");
}

bool IsLeda(const Sample& sample) { return FirstRow(sample) == "leda.graph"; }

bool IsTulip(const Sample& sample) {
  return FirstRow(sample).starts_with("(tlp ");
}

bool IsSteinLib(const Sample& sample) {
  return FirstRow(sample).starts_with("33d32945") ||
         HasRow(sample, kTitleRows + 1, "section graph");
}

// Each node once, a line with only "#", and edges between those nodes.
bool IsTgf(const Sample& sample) {
  tables::WordSet ids;
  std::vector<std::string_view> names;
  bool in_edges = false;
  size_t edges = 0;
  for (std::string_view line : sample.lines) {
    in_edges |= line == "#" && !ids.empty();
    if (IsIgnored(line)) continue;
    const std::string_view id = TakeWord(line);
    if (in_edges) {
      if (!ids.contains(id) || !ids.contains(TakeWord(line))) return false;
      ++edges;
    } else {
      if (!ids.insert(id).second) return false;
      if (line != id) names.push_back(line);
    }
  }
  if (sample.extension == ".tgf") return in_edges || !sample.complete;
  return edges > 0 &&
         (names.empty() || !std::ranges::all_of(names, [&](auto name) {
            return ids.contains(TakeWord(name));
          }));
}

// "# node", then a line for each neighbour, perhaps with a weight.
bool IsLgl(const Sample& sample) {
  tables::WordSet heads;
  tables::WordSet neighbors;
  std::string_view head;
  size_t groups = 0;
  bool fresh = false;
  bool pairs = true;  // Whether the rows would also pass for edges.
  for (std::string_view line : sample.lines) {
    if (line.empty()) continue;
    if (line.starts_with('#')) {
      head = TrimBlanks(line.substr(1));
      fresh = true;
      heads.insert(head);
      continue;
    }
    const std::string_view neighbor = TakeWord(line);
    if (CountWords(head) != 1 || neighbor == head ||
        (!line.empty() && !IsDecimal(line)))
      return false;
    groups += std::exchange(fresh, false) ? 1 : 0;
    neighbors.insert(neighbor);
    pairs &= IsInteger(neighbor) && IsInteger(line);
  }
  if (sample.extension == ".lgl") return groups > 0;
  return groups > 1 && !pairs && std::ranges::any_of(heads, [&](auto name) {
           return neighbors.contains(name);
         });
}

// "HYPEREDGES NODES [FMT]", a row of nodes for each hyperedge, and perhaps a
// row with each node's weight.
bool IsHmetis(const Sample& sample) {
  if (IsAmong(sample.extension, ".hgr .hmetis")) return true;
  const auto rows = sample.Rows("%#", sample.lines.size());
  if (rows.size() < 3 || !sample.complete) return false;
  std::string_view header = rows[0];
  const uint64_t hyperedges = ParseWholeNumber(TakeWord(header)).value_or(0);
  const uint64_t nodes = ParseWholeNumber(TakeWord(header)).value_or(0);
  if (!header.empty() && !IsAmong(header, "0 1 10 11")) return false;
  if (hyperedges >= rows.size() ||
      rows.size() - 1 - hyperedges != (header.size() == 2 ? nodes : 0)) {
    return false;
  }
  uint64_t largest = 0;
  size_t widest = 0;
  bool ragged = false;
  for (size_t i = 1; i <= hyperedges; ++i) {
    std::string_view row = rows[i];
    ragged |= CountWords(row) != CountWords(rows[1]);
    if (header.ends_with('1')) TakeWord(row);
    widest = std::max(widest, CountWords(row));
    while (!row.empty()) {
      const uint64_t node = ParseWholeNumber(TakeWord(row)).value_or(0);
      if (node == 0) return false;
      largest = std::max(largest, node);
    }
  }
  return largest == nodes && widest > 2 &&
         (ragged || widest > CountWords(rows[0]));
}

bool IsCountedList(const Sample& sample) {
  const auto rows = sample.table.From(1);
  return rows.size() > 2 && sample.table.Width(1) == 0 &&
         std::ranges::all_of(rows, [](const tables::Table::Row& row) {
           return row.cells.size() > 1 &&
                  ParseWholeNumber(row.cells[1]) == row.cells.size() - 2;
         });
}

}  // namespace lockstep::formats
