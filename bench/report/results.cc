#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <absl/strings/str_cat.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/report/results.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/text_input.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep::report {
namespace {

using nlohmann::json;

constexpr std::string_view kRecordStart = R"({"schema":)";

// pandas writes 12.0 in a column that has a gap. From 2^53 up, such a number
// may have been rounded.
std::optional<uint64_t> WholeNumber(const json& value) {
  if (value.is_number_unsigned()) return value.get<uint64_t>();
  if (!value.is_number_float()) return std::nullopt;
  const auto real = value.get<double>();
  if (real < 0 || real >= 0x1p53 || real != std::floor(real))
    return std::nullopt;
  return static_cast<uint64_t>(real);
}

// The members of one JSON object. A missing one is null.
class Fields {
 public:
  Fields(const json& object, const std::string& place)
      : object_(object), place_(place) {}

  const json& operator[](const std::string& key) const {
    static const json kNull;
    const auto found = object_.find(key);
    return found == object_.end() ? kNull : *found;
  }
  Fields Object(const std::string& key) const { return {(*this)[key], place_}; }

  std::optional<uint64_t> FindCount(const std::string& key) const {
    if ((*this)[key].is_null()) return std::nullopt;
    return Count(key);
  }
  uint64_t Count(const std::string& key) const {
    const auto number = WholeNumber((*this)[key]);
    Expect(number.has_value(), key, "an exact whole number");
    return number.value_or(0);
  }
  // pandas turns these into 0.0 and 1.0 in the same way.
  std::optional<bool> FindFlag(const std::string& key) const {
    const json& value = (*this)[key];
    if (value.is_null()) return std::nullopt;
    if (value.is_boolean()) return value.get<bool>();
    Expect(WholeNumber(value).value_or(2) <= 1, key, "true or false");
    return WholeNumber(value) == 1;
  }
  std::optional<double> FindSeconds(const std::string& key) const {
    if ((*this)[key].is_null()) return std::nullopt;
    return Seconds(key);
  }
  double Seconds(const std::string& key) const {
    const json& value = (*this)[key];
    Expect(value.is_number() && value.get<double>() >= 0, key, "a time");
    return value.get<double>();
  }
  std::string Text(const std::string& key) const {
    Expect((*this)[key].is_string(), key, "a text");
    return (*this)[key].get<std::string>();
  }
  std::optional<std::string> FindText(const std::string& key) const {
    if ((*this)[key].is_null()) return std::nullopt;
    return Text(key);
  }
  std::string TextOrEmpty(const std::string& key) const {
    return FindText(key).value_or("");
  }
  Value Any(const std::string& key) const {
    const json& value = (*this)[key];
    if (value.is_null()) return {};
    if (value.is_boolean()) return value.get<bool>();
    return value.is_string() ? Value(Text(key)) : Value(Count(key));
  }
  Costs Counts() const {
    return {Count("rounds"), Count("active_rounds"), Count("messages"),
            Count("bits")};
  }

  void Expect(bool holds, const std::string& key, const char* kind) const {
    if (holds) return;
    FailInput(absl::StrCat(place_, ": ", Quoted(key), " must be ", kind));
  }

 private:
  const json& object_;
  const std::string& place_;
};

Figures Setting(const Fields& record) {
  const Fields graph = record.Object("graph");
  const uint64_t known_nodes = record.FindCount("known_n").value_or(0);
  const std::pair<const char*, Value> defaults[] = {
      {"bandwidth", Knowledge::For(known_nodes, 0).bandwidth},
      {"ids", "input"},
      {"known_n", graph.Any("nodes")},
      {"known_degree", graph.Any("max_degree")},
      {"subset", {}},
      {"input", {}},
      {"weights", {}}};
  Figures setting;
  for (const auto& [key, fallback] : defaults) {
    const Value value = record.Any(key);
    if (value != Value() && value != fallback) setting.push_back({key, value});
  }
  for (const char* key : kReadingSettings) {
    if (graph.Any(key) != Value()) setting.push_back({key, graph.Any(key)});
  }
  if (record.FindFlag("edge_load") == true)
    setting.push_back({"edge_load", true});
  return setting;
}

void ReadMeasures(const Fields& record, const std::string& place, Run& run) {
  run.costs = record.Counts();
  run.costs.max_edge_bits = record.Count("max_edge_bits");
  record.Expect(record["phases"].is_array(), "phases", "a list");
  for (const json& item : record["phases"]) {
    const Fields phase(item, place);
    run.phases.push_back(
        {phase.Text("name"), phase.Counts(), phase.Seconds("seconds")});
  }
  run.size = record.Object("result").FindCount("size");
  run.heaviest_edge_bits = record.FindCount("heaviest_edge_bits");
  run.rounds_bound = record.FindCount("rounds_bound");
  const Fields seconds = record.Object("seconds");
  run.seconds = seconds.Seconds("run");
  run.cpu_seconds = seconds.FindSeconds("cpu");
  run.waiting_seconds = seconds.FindSeconds("waiting").value_or(0);
  run.peak_memory_bytes = record.Count("peak_memory_bytes");
}

Run ReadRun(const json& object, const std::string& place) {
  const Fields record(object, place);
  if (!WholeNumber(record["schema"])) {
    FailInput(
        place + ": this is not a result record" +
        (record["benchmarks"].is_null()
             ? ""
             : ", but Google Benchmark's output, which compare.py reads"));
  }
  if (record.Count("schema") > kSchema) {
    FailInput(absl::StrCat(place, ": schema ", record.Count("schema"),
                           " needs a newer lockstep"));
  }
  const Fields graph = record.Object("graph");
  const Fields fingerprints = record.Object("fingerprints");
  Run run = {
      .algorithm = record.Text("algorithm"),
      .setting = Setting(record),
      .graph = graph.Text("source"),
      .inputs = {graph.FindCount("nodes"), graph.FindCount("edges"),
                 graph.FindCount("max_degree"), fingerprints.FindText("graph"),
                 fingerprints.FindText("subset"),
                 fingerprints.FindText("input"),
                 fingerprints.FindText("weights")},
      .threads = record.Count("threads"),
      .seed = record.Count("seed"),
      .job = record.TextOrEmpty("job"),
      .error = record.TextOrEmpty("error"),
      .verified = record.FindFlag("verified"),
      .commit = record.Object("context").TextOrEmpty("commit"),
      .cpu = record.Object("context").TextOrEmpty("cpu"),
      .date = record.Object("context").TextOrEmpty("date")};
  record.Expect(record["parameters"].is_object(), "parameters", "an object");
  for (const auto& item : record["parameters"].items()) {
    const bool real = item.value().is_number() && !WholeNumber(item.value());
    run.parameters.push_back(
        real ? RealFigure(item.key(), item.value().get<double>())
             : Figure{item.key(), record.Object("parameters").Any(item.key())});
  }
  if (run.error.empty() || !record["rounds"].is_null()) {
    ReadMeasures(record, place, run);
  }
  if (run.verified == false && run.error.empty()) {
    run.error = "verification failed";
  }
  run.record = object.dump();
  return run;
}

json TryParse(std::string_view text) {
  return json::parse(text, nullptr, /*allow_exceptions=*/false);
}

// A line that is not JSON may be records that lack their ends.
void ReadBrokenLine(std::string_view line, const std::string& place,
                    Results& results) {
  for (std::string_view rest = line; !rest.empty();) {
    const std::string_view piece = rest.substr(0, rest.find(kRecordStart, 1));
    rest.remove_prefix(piece.size());
    if (const json value = TryParse(piece); value.is_object()) {
      results.runs.push_back(ReadRun(value, place));
    } else if (IsTornRecord(piece)) {
      results.warnings.push_back(place +
                                 ": a record is cut off, and is left out");
    } else {
      FailInput(place + ": this is not a line of JSON: " + Quoted(line));
    }
  }
}

void ReadLines(std::string_view text, const std::string& name,
               Results& results) {
  for (uint64_t number = 1; !text.empty(); ++number) {
    const std::string_view line = TrimBlanks(TakeLine(text));
    if (line.empty()) continue;
    const std::string place = absl::StrCat(name, ", line ", number);
    if (const json value = TryParse(line); !value.is_discarded()) {
      results.runs.push_back(ReadRun(value, place));
    } else {
      ReadBrokenLine(line, place, results);
    }
  }
}

}  // namespace

Results ParseResults(std::string_view text, const std::string& name) {
  Results results;
  const json whole = TryParse(text);
  if (whole.is_array()) {
    for (const json& item : whole) {
      results.runs.push_back(ReadRun(
          item, absl::StrCat(name, ", record ", results.runs.size() + 1)));
    }
  } else if (whole.is_object()) {
    results.runs.push_back(ReadRun(whole, name));
  } else {
    ReadLines(text, name, results);
  }
  for (Run& run : results.runs) run.file = name;
  return results;
}

void DropRetriedFailures(std::vector<Run>& runs) {
  std::map<std::pair<std::string, std::string>, size_t> newest;
  for (size_t i = 0; i < runs.size(); ++i) {
    size_t& place =
        newest.try_emplace({runs[i].job, runs[i].commit}, i).first->second;
    if (runs[i].date >= runs[place].date) place = i;
  }
  std::vector<Run> kept;
  for (size_t i = 0; i < runs.size(); ++i) {
    Run& run = runs[i];
    if (run.job.empty() || run.error.empty() ||
        newest[{run.job, run.commit}] == i) {
      kept.push_back(std::move(run));
    }
  }
  runs = std::move(kept);
}

bool IsTornRecord(std::string_view line) {
  if (line.empty() ||
      !(line.starts_with(kRecordStart) || kRecordStart.starts_with(line))) {
    return false;
  }
  try {
    return json::parse(line).is_discarded();
  } catch (const json::parse_error& error) {
    return error.byte > line.size();
  } catch (const json::out_of_range&) {
    return false;
  }
}

}  // namespace lockstep::report
