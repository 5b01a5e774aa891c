// METIS: a header "NODES EDGES [FMT [NCON]]", then a row of neighbours for each
// node. It has no keyword, so it is told from an edge list by its symmetry.
//
// That also places the rows when blank lines were added or lost. Counted loops,
// a doubled edge count and numbers from 0 are read with a warning.

#include <algorithm>
#include <optional>
#include <utility>

#include <absl/container/flat_hash_set.h>
#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

// The header and the rows as they stand, before they are given to nodes.
class MetisRows {
 public:
  struct Row {
    uint64_t position;  // Among all rows, blank ones included.
    ArcIndex end;       // In `targets`.
  };

  void Read(Line& line) {
    if (line.rest().starts_with('%') || line.rest().starts_with('#')) return;
    if (!has_header) {
      if (!line.done() && absl::ascii_isdigit(line.rest()[0])) ReadHeader(line);
      return;
    }
    const uint64_t position = row_count++;
    if (line.done()) return;
    if (rows.size() == nodes) {
      line.Fail(absl::StrCat("there are more rows than the ", nodes,
                             " nodes that the header declares"));
    }
    for (uint64_t i = 0; i < node_weights; ++i) line.Number("a node's weight");
    while (!line.done()) {
      AddTarget(line, line.Number("a neighbour"));
      if (!edge_weights) continue;
      const std::string_view weight = line.Word();
      if (weight.empty()) line.Fail("an edge's weight is missing");
      if (log.wanted()) weights.push_back(log.Parse(line, weight));
    }
    rows.push_back({position, targets.size()});
  }

  // Calls visit(node, neighbour), where owners[i] is the node of row i.
  template <class Visit>
  void ForEachArc(std::span<const NodeIndex> owners, const Visit& visit) const {
    ArcIndex arc = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
      for (; arc < rows[i].end; ++arc) visit(owners[i], targets[arc] - first);
    }
  }

  // Each row's node, if a blank line is a node without neighbours.
  std::optional<CountedVector<NodeIndex>> OwnersByPosition() const {
    if (!rows.empty() && rows.back().position >= nodes) return std::nullopt;
    CountedVector<NodeIndex> owners;
    for (const Row& row : rows)
      owners.push_back(static_cast<NodeIndex>(row.position));
    return owners;
  }

  // Each row's node, if blank lines were added or lost. Exactly the nodes that
  // some row names have a row that is not blank.
  std::optional<CountedVector<NodeIndex>> OwnersByMention() const {
    CountedVector<NodeIndex> owners(
        node_weights == 0 ? targets : CountedVector<NodeIndex>());
    std::sort(owners.begin(), owners.end());
    owners.erase(std::unique(owners.begin(), owners.end()), owners.end());
    for (NodeIndex& owner : owners) owner -= first;
    while (node_weights != 0 && owners.size() < rows.size()) {
      owners.push_back(static_cast<NodeIndex>(owners.size()));
    }
    if (owners.size() != rows.size()) return std::nullopt;
    // Rows of one neighbour would always pass for loops.
    size_t loops = 0;
    ForEachArc(owners,
               [&](NodeIndex a, NodeIndex b) { loops += a == b ? 1 : 0; });
    if (loops > 0 && loops == targets.size()) return std::nullopt;
    return owners;
  }

  // Compares sums of hashes, so it errs with a chance of 2^-64.
  bool IsSymmetric(std::span<const NodeIndex> owners) const {
    uint64_t balance = 0;
    ForEachArc(owners, [&](NodeIndex a, NodeIndex b) {
      balance += Mix(a, b) - Mix(b, a);
    });
    return balance == 0;
  }

  std::optional<CountedVector<NodeIndex>> SymmetricOwners() const {
    auto owners = OwnersByPosition();
    if (!owners || !IsSymmetric(*owners)) owners = OwnersByMention();
    return owners && IsSymmetric(*owners) ? owners : std::nullopt;
  }

  // The arcs whose reverse is missing, in order.
  std::vector<std::pair<NodeIndex, NodeIndex>> OneWayArcs(
      std::span<const NodeIndex> owners) const {
    CountedVector<std::pair<NodeIndex, NodeIndex>> arcs;
    ForEachArc(owners,
               [&](NodeIndex a, NodeIndex b) { arcs.emplace_back(a, b); });
    std::sort(arcs.begin(), arcs.end());
    std::vector<std::pair<NodeIndex, NodeIndex>> one_way;
    for (const auto& [a, b] : arcs) {
      if (!std::binary_search(arcs.begin(), arcs.end(), std::pair(b, a)))
        one_way.emplace_back(a, b);
    }
    return one_way;
  }

  bool has_header = false;
  NodeIndex nodes = 0;
  NodeIndex first = 1;  // The first node's number: 0 if a row names that.
  NodeIndex largest = 0;
  uint64_t declared_edges = 0;
  uint64_t node_weights = 0;
  bool edge_weights = false;
  uint64_t row_count = 0;
  CountedVector<Row> rows;           // Those that are not blank.
  CountedVector<NodeIndex> targets;  // As written.
  WeightLog log;
  CountedVector<double> weights;  // Beside `targets`, if the log wants them.

 private:
  void AddTarget(const FileLine& place, uint64_t number) {
    if (number > nodes || (number == 0 && largest == nodes) ||
        (number == nodes && first == 0)) {
      place.Fail(absl::StrCat("node ", number,
                              " is out of range: the header declares ", nodes,
                              " nodes, numbered from ", first));
    }
    if (number == 0) first = 0;
    targets.push_back(static_cast<NodeIndex>(number));
    largest = std::max(largest, targets.back());
  }

  void ReadHeader(Line& line) {
    nodes = NumberedEdges(line, line.Number("the number of nodes")).nodes();
    declared_edges = line.Number("the number of edges");
    const uint64_t fmt = line.done() ? 0 : line.Number("fmt");
    const uint64_t ncon = line.done() ? 0 : line.Number("ncon");
    if (fmt > 111 || fmt / 10 % 10 > 1 || fmt % 10 > 1 || ncon > 1 << 20 ||
        !line.done()) {
      line.Fail(
          "the header must be 'NODES EDGES [FMT [NCON]]', where each of "
          "FMT's three digits is 0 or 1");
    }
    has_header = true;
    edge_weights = fmt % 10 == 1;
    if (log.wanted() && !edge_weights)
      line.Fail("the header declares no weights of edges, for " +
                Spell("weights"));
    node_weights = fmt / 100 + fmt / 10 % 10 * std::max<uint64_t>(ncon, 1);
  }
};

// Whether the first rows of a file mirror each other, as no edge list's would.
bool StartsSymmetric(const MetisRows& metis, bool skip_blank_lines) {
  CountedVector<NodeIndex> owners;
  for (const auto& row : metis.rows) {
    owners.push_back(static_cast<NodeIndex>(skip_blank_lines ? owners.size()
                                                             : row.position));
  }
  absl::flat_hash_set<std::pair<NodeIndex, NodeIndex>> arcs;
  metis.ForEachArc(owners, [&](NodeIndex a, NodeIndex b) {
    if (a != b && b <= owners.back()) arcs.emplace(a, b);
  });
  const bool mirrored =
      std::all_of(arcs.begin(), arcs.end(), [&](const auto& arc) {
        return arcs.contains({arc.second, arc.first});
      });
  // Where the rows so far name only later ones, their lengths must tell.
  size_t changes = 0;
  for (size_t i = 2; i < metis.rows.size(); ++i) {
    const auto& rows = metis.rows;
    changes +=
        rows[i].end - rows[i - 1].end != rows[i - 1].end - rows[i - 2].end;
  }
  const bool ragged = (changes > 0 && 3 * changes >= metis.rows.size()) ||
                      metis.targets.size() > 8 * metis.rows.size();
  return mirrored && (arcs.size() >= 6 || (ragged && metis.first == 1));
}

// Whether a whole file has a row for each node, of several lengths, and either
// lists each edge once or mirrors most of them.
bool IsLopsided(const MetisRows& metis) {
  const auto owners = metis.OwnersByPosition();
  if (!owners || metis.rows.size() < 3) return false;
  const size_t arcs = metis.targets.size();
  return arcs != metis.rows[0].end * metis.rows.size() &&
         (arcs == metis.declared_edges ||
          (metis.row_count >= metis.nodes &&
           2 * metis.OneWayArcs(*owners).size() < arcs));
}

[[noreturn]] void FailAsymmetric(const MetisRows& metis, const FileLine& end) {
  const uint64_t arcs = metis.targets.size();
  const auto owners = metis.OwnersByPosition();
  const auto one_way =
      owners ? metis.OneWayArcs(*owners) : decltype(metis.OneWayArcs({}))();
  // A cut takes away only what the last rows would have listed.
  const bool cut = std::ranges::all_of(one_way, [&](auto arc) {
    return arc.second + uint64_t{1} >= metis.row_count;
  });
  if (cut && arcs / 2 < metis.declared_edges && metis.row_count < metis.nodes) {
    end.Fail(absl::StrCat("the header declares ", metis.declared_edges,
                          " edges, but the rows hold ", arcs / 2,
                          "; it may be cut short"));
  }
  std::string cause =
      "the rows are not symmetric: METIS lists each edge at both ends";
  if (!one_way.empty()) {
    absl::StrAppend(&cause, ", but node ", one_way[0].first + metis.first,
                    " lists ", one_way[0].second + metis.first,
                    " one way only");
  }
  end.Fail(cause + (cut && owners && arcs / 2 < metis.declared_edges
                        ? "; the last row may be incomplete"
                        : ""));
}

}  // namespace

bool IsMetis(const Sample& sample) {
  const bool hinted =
      sample.extension == ".graph" || sample.extension == ".metis";
  const std::string no_name;
  MetisRows metis;
  size_t titles = 0;
  bool parsed = true;
  try {
    for (const std::string_view text : sample.lines) {
      Line line({no_name, 0}, text);
      metis.Read(line);
      if (text.empty() || text[0] == '%' || text[0] == '#') continue;
      if (!metis.has_header
              ? ++titles > kTitleRows
              : text.find_first_of(",;") != std::string_view::npos) {
        return false;
      }
    }
  } catch (const Failure&) {
    parsed = false;  // Damaged or something else; the rows before may tell.
  }
  if (!metis.has_header) return hinted && !parsed && sample.table.Width(0) == 0;
  const bool counts_fit =
      parsed && metis.targets.size() == 2 * metis.declared_edges;
  if (sample.complete && counts_fit && metis.SymmetricOwners()) {
    // "5 0" alone is also an edge, and a few short rows can mirror by chance.
    if (hinted || metis.declared_edges > 2 ||
        (metis.row_count >= metis.nodes && metis.first == 1))
      return true;
  }
  if (IsAmong(sample.extension, ".hgr .hmetis") ||
      (!hinted && IsAdjacencyList(sample)))
    return false;
  // A hub's row may be longer than the whole sample.
  if (metis.rows.empty())
    return !sample.complete && sample.lines.size() < 100 &&
           CountWords(sample.text) > 1000;
  if (StartsSymmetric(metis, false) || StartsSymmetric(metis, true))
    return true;
  if (sample.complete && parsed && IsLopsided(metis)) return true;
  // Under METIS's extension, only rows of one length pass for an edge list.
  const auto rows = sample.Rows("%#", 1000);
  return hinted &&
         std::any_of(rows.begin() + static_cast<int>(titles), rows.end(),
                     [&](auto row) {
                       return CountWords(row) != CountWords(rows.back());
                     });
}

LoadedGraph ReadMetis(TextInput& input, const LoadOptions& options) {
  MetisRows metis;
  metis.log = WeightLog(options);
  const FileLine end =
      ForEachLine(input, [&](Line& line) { metis.Read(line); });
  if (!metis.has_header) end.Fail("the header 'NODES EDGES' is missing");
  const auto owners = metis.SymmetricOwners();
  if (!owners) FailAsymmetric(metis, end);
  NumberedEdges edges(end, metis.nodes, metis.first);
  uint64_t loops = 0;
  ArcIndex arc = 0;
  metis.ForEachArc(*owners, [&](NodeIndex a, NodeIndex b) {
    if (metis.log.wanted()) metis.log.Add({a, b, metis.weights[arc++]});
    if (a <= b) edges.Add({a, b});
    loops += a == b ? 1 : 0;
  });
  Warnings warnings;
  // A loop may be listed once or twice, and be counted or not.
  const uint64_t declared = metis.declared_edges;
  if (declared < edges.count() - loops || declared > edges.count()) {
    // Half of a file could also have half of its edges.
    const bool whole = metis.row_count >= metis.nodes;
    if (!whole || declared < metis.targets.size() - loops ||
        declared > metis.targets.size() + loops) {
      end.Fail(absl::StrCat(
          "the header declares ", declared, " edges, but the rows hold ",
          edges.count(),
          whole || declared < edges.count() ? "" : "; it may be cut short"));
    }
    warnings.push_back("the header of " + input.name() +
                       " counts each edge twice");
  }
  if (metis.first == 0)
    warnings.push_back(input.name() +
                       " numbers its nodes from 0, though METIS does from 1; "
                       "their labels start at 0");
  if (loops > 0 && declared != edges.count() - loops)
    warnings.push_back(
        input.name() +
        " has loops, which METIS does not allow; they were dropped");
  metis.targets = CountedVector<NodeIndex>();
  LoadedGraph loaded = std::move(edges).Build("metis");
  loaded.warnings = std::move(warnings);
  return std::move(metis.log).Apply(input.name(), std::move(loaded));
}

Warnings WriteMetis(const Graph& graph, OutputFile& file) {
  file.Write(absl::StrCat(graph.nodes(), " ", graph.edges(), "\n"));
  std::string row;
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    row.clear();
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      absl::StrAppend(&row, row.empty() ? "" : " ", neighbor + 1);
    }
    file.Write(row += '\n');
  }
  return RenumberingWarnings(graph.labels(), "METIS");
}

}  // namespace lockstep::formats
