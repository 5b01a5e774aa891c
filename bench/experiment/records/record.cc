#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/records/record.h>
#include <lockstep/bench/experiment/request/given.h>

namespace lockstep::experiment {
namespace {

template <class T>
Value OrNull(const std::optional<T>& value) {
  return value ? Value(*value) : Value();
}

// The counts that add up over phases.
JsonObject& SetCounts(JsonObject& json, const Costs& costs) {
  return json.Set("rounds", costs.rounds)
      .Set("active_rounds", costs.active_rounds)
      .Set("messages", costs.messages)
      .Set("bits", costs.bits);
}

JsonObject PerNodeJson(const Figures& per_node) {
  JsonObject json;
  for (const std::string group : kNodeCostNames) {
    Figures statistics;
    for (const Figure& figure : per_node) {
      if (figure.name.starts_with(group + "."))
        statistics.emplace_back(figure).name.erase(0, group.size() + 1);
    }
    json.Set(group, JsonObject(statistics));
  }
  return json;
}

void SetMeasures(JsonObject& json, const Record& record) {
  std::vector<JsonObject> phases;
  for (const PhaseCosts& phase : record.phases) {
    SetCounts(phases.emplace_back().Set("name", phase.name), phase.costs)
        .SetReal("seconds", phase.seconds);
    if (phases.size() > record.phase_edge_bits.size()) continue;
    phases.back().Set("heaviest_edge_bits",
                      record.phase_edge_bits[phases.size() - 1]);
  }
  SetCounts(json, record.costs)
      .Set("max_edge_bits", record.costs.max_edge_bits);
  if (record.heaviest_edge_bits) {
    json.Set("heaviest_edge_bits", *record.heaviest_edge_bits)
        .Set("heaviest_edge", record.heaviest_edge);
  }
  if (!record.per_node.empty()) {
    json.Set("per_node", PerNodeJson(record.per_node))
        .Set("halving_rounds", record.halving_rounds);
  }
  if (!record.faults.empty()) json.Set("faults", JsonObject(record.faults));
  json.Set("rounds_bound", OrNull(record.rounds_bound))
      .Set("phases", phases)
      .Set("guarantee", JsonObject(record.guarantee))
      .Set("result", JsonObject(record.result))
      .Set("verified", OrNull(record.verified))
      .Set("seconds", JsonObject()
                          .SetReal("load", record.load_seconds)
                          .SetReal("run", record.seconds)
                          .SetReal("verify", record.verify_seconds)
                          .SetReal("cpu", record.cpu_seconds)
                          .SetReal("waiting", record.waiting_seconds))
      .Set("peak_memory_bytes", record.peak_memory_bytes);
  if (record.instructions) {
    json.Set("instructions", *record.instructions)
        .Set("instruction_set", record.instruction_set);
  }
}

bool Conflict(const Figures& a, const Figures& b, std::string_view name) {
  const Value& ours = FindFigure(a, name);
  const Value& theirs = FindFigure(b, name);
  return ours != Value() && theirs != Value() && ours != theirs;
}

}  // namespace

std::string Record::source() const {
  return Plain(FindFigure(graph, "source"));
}

std::optional<uint64_t> Record::GraphCount(std::string_view name) const {
  const auto* count = std::get_if<uint64_t>(&FindFigure(graph, name));
  return count != nullptr ? std::optional(*count) : std::nullopt;
}

std::string RecordLine(const Record& record) {
  JsonObject json;
  json.Set("schema", kSchema)
      .Set("algorithm", record.algorithm)
      .Set("parameters", JsonObject(record.parameters))
      .Set("seed", record.seed)
      .Set("threads", record.threads)
      .Add(record.options)
      .Set("graph", JsonObject(record.graph))
      .Set("fingerprints", JsonObject(record.fingerprints))
      .Set("warnings", record.warnings);
  if (record.finished) {
    SetMeasures(json, record);
  } else {
    json.Set("verified", false);
  }
  if (!record.error.empty()) json.Set("error", record.error);
  if (!record.job.empty()) json.Set("job", record.job);
  const Context& context = record.context;
  return json
      .Set("context", JsonObject({{"version", context.version},
                                  {"commit", context.commit},
                                  {"lockstep_commit", context.lockstep_commit},
                                  {"compiler", context.compiler},
                                  {"cpu", context.cpu},
                                  {"cores", context.cores},
                                  {"vectors", context.vectors},
                                  {"date", context.date}}))
      .Line();
}

std::optional<std::string> ChangedInput(const Record& a, const Record& b) {
  for (const char* count : {"nodes", "edges", "max_degree"}) {
    if (Conflict(a.graph, b.graph, count)) return "graph";
  }
  for (const std::string input : {"graph", "subset", "input", "weights"}) {
    if (Conflict(a.fingerprints, b.fingerprints, input))
      return input == "weights" ? "weighting" : input;
  }
  if (Conflict(a.fingerprints, b.fingerprints, "ids")) return "numbering";
  return std::nullopt;
}

}  // namespace lockstep::experiment
