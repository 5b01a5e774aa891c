#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/records/summary.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

std::string AlgorithmLine(const Record& record) {
  std::string line = record.algorithm;
  for (const Figure& parameter : record.parameters) {
    if (std::holds_alternative<std::monostate>(parameter.value)) continue;
    absl::StrAppend(&line, ", ", parameter.name, " = ", Shown(parameter.value));
  }
  for (const char* name :
       {"subset", "input", "weights", "loss", "crash", "noise"}) {
    const Value& value = FindFigure(record.options, name);
    if (value != Value()) absl::StrAppend(&line, ", ", name, " ", Shown(value));
  }
  return line;
}

std::string GraphLine(const Figures& graph) {
  const auto number = [&graph](std::string_view name) {
    return std::get<uint64_t>(FindFigure(graph, name));
  };
  return absl::StrCat(Shown(FindFigure(graph, "source")), ": ",
                      Counted(number("nodes"), "node"), ", ",
                      Counted(number("edges"), "edge"), ", max degree ",
                      Grouped(number("max_degree")));
}

std::string ReadingLine(const Figures& graph) {
  std::string line;
  for (const auto& [name, value] : graph) {
    if (name == "format") line = Shown(value);
    if (name == "columns" || name == "labels" || name == "weights")
      absl::StrAppend(&line, ", ", name, " ", Shown(value));
    if (name == "bipartite") line += ", bipartite";
  }
  return line;
}

std::string ModelLine(const Record& record) {
  const auto* bits =
      std::get_if<uint64_t>(&FindFigure(record.options, "bandwidth"));
  return absl::StrCat(
      "bandwidth ", bits != nullptr ? Counted(*bits, "bit") : "unlimited", ", ",
      Shown(FindFigure(record.options, "ids")), " IDs, seed ", record.seed);
}

std::string TimeLine(const Record& record) {
  return absl::StrCat(
      Duration(record.seconds), " on ", Counted(record.threads, "thread"),
      " (load ", Duration(record.load_seconds),
      record.verified ? ", verify " + Duration(record.verify_seconds) : "",
      ")");
}

std::string HeaviestEdgeLine(uint64_t bits,
                             const std::vector<std::string>& ends) {
  std::string line = Counted(bits, "bit") + " on the heaviest edge";
  if (ends.empty()) return line;
  return absl::StrCat(line, ", between ", Quoted(ends[0]), " and ",
                      Quoted(ends[1]));
}

void AddObserved(const Record& record, Rows& rows) {
  if (!record.faults.empty()) {
    const auto counted = [&](const char* name, const char* noun) {
      return Counted(std::get<uint64_t>(FindFigure(record.faults, name)), noun);
    };
    rows.push_back(
        {"faults", absl::StrCat(counted("lost", "message"), " lost, ",
                                counted("crashed", "node"), " crashed, ",
                                counted("flipped", "bit"), " flipped")});
  }
  for (const std::string group : kNodeCostNames) {
    const auto mean = FindReal(record.per_node, group + ".mean");
    if (!mean) continue;
    std::string line = absl::StrFormat("mean %.2f", *mean);
    for (const char* name : {"median", "p99", "max"}) {
      absl::StrAppend(&line, ", ", name, " ",
                      Shown(FindFigure(record.per_node, group + "." + name)));
    }
    rows.push_back({group, line});
  }
}

std::string PhaseTable(const Record& record) {
  Rows rows = {{"phase", "rounds", "active", "messages", "bits", "time"}};
  if (record.heaviest_edge_bits) rows[0].emplace_back("edge load");
  for (size_t i = 0; i < record.phases.size(); ++i) {
    const auto& [name, costs, seconds] = record.phases[i];
    rows.push_back({name, Grouped(costs.rounds), Grouped(costs.active_rounds),
                    Grouped(costs.messages), Grouped(costs.bits),
                    Duration(seconds)});
    if (record.heaviest_edge_bits)
      rows.back().push_back(Grouped(record.phase_edge_bits[i]));
  }
  return Table(rows, {.first_number = 1});
}

}  // namespace

std::string Summary(const Record& record) {
  const Costs& costs = record.costs;
  Rows rows = VerdictRows(record.result, record.guarantee, record.verified);
  rows.insert(rows.begin(), {{"algorithm", AlgorithmLine(record)},
                             {"graph", GraphLine(record.graph)},
                             {"model", ModelLine(record)}});
  if (const std::string line = ReadingLine(record.graph); line != "generator")
    rows.insert(rows.begin() + 2, {"read as", line});
  rows.insert(
      rows.end(),
      {{"rounds", absl::StrCat(Grouped(costs.rounds), " (",
                               Grouped(costs.active_rounds), " active)")},
       {"", "rounds_bound " +
                (record.rounds_bound ? Grouped(*record.rounds_bound) : "none")},
       {"messages", Grouped(costs.messages)},
       {"bits", absl::StrCat(Grouped(costs.bits), " (at most ",
                             Grouped(costs.max_edge_bits), " in a message)")}});
  if (record.heaviest_edge_bits) {
    rows.push_back({"edge load", HeaviestEdgeLine(*record.heaviest_edge_bits,
                                                  record.heaviest_edge)});
  }
  AddObserved(record, rows);
  rows.insert(rows.end(), {{"time", TimeLine(record)},
                           {"memory", FormatBytes(record.peak_memory_bytes) +
                                          " at the peak"}});
  return Table(rows) + (record.phases.empty() ? "" : '\n' + PhaseTable(record));
}

Rows VerdictRows(const Figures& result, const Figures& guarantee,
                 std::optional<bool> verified) {
  Rows rows;
  for (const std::string& line : AgainstGuarantee(result, guarantee)) {
    rows.push_back({rows.empty() ? "result" : "", line});
  }
  rows.push_back({"verified", !verified   ? "not checked"
                              : *verified ? "yes"
                                          : "NO"});
  return rows;
}

}  // namespace lockstep::experiment
