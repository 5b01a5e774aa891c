#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <absl/strings/str_cat.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/records/results.h>
#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::experiment {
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
  std::vector<std::string> Texts(const std::string& key) const {
    std::vector<std::string> texts;
    for (const json& item : (*this)[key]) {
      if (item.is_string()) texts.push_back(item.get<std::string>());
    }
    return texts;
  }
  // Numbers and texts. A list or an object is none of ours, and is left out.
  Figures All() const {
    Figures figures;
    if (!object_.is_object()) return figures;
    for (const auto& item : object_.items()) {
      if (!item.value().is_structured()) figures.push_back(Any(item.key()));
    }
    return figures;
  }
  Figure Any(const std::string& key) const {
    const json& value = (*this)[key];
    if (value.is_null()) return {key};
    if (value.is_boolean()) return {key, value.get<bool>()};
    if (value.is_string()) return {key, Text(key)};
    if (value.is_number() && !WholeNumber(value))
      return RealFigure(key, value.get<double>());
    return {key, Count(key)};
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

Figures ReadOptions(const Fields& record) {
  record.FindCount("known_n");
  Figures options;
  for (const char* key :
       {"bandwidth", "ids", "known_n", "known_degree", "subset"})
    options.push_back(record.Any(key));
  for (const OptionInfo* option : OptionsFor(kForGraph | kForRun)) {
    const std::string key = option->field();
    if (option->recorded == nullptr || record[key].is_null()) continue;
    if (!option->value.empty()) {
      options.push_back(record.Any(key));
    } else if (record.FindFlag(key) == true) {
      options.push_back({key, true});
    }
  }
  return options;
}

void ReadMeasures(const Fields& record, const std::string& place, Record& run) {
  run.finished = true;
  run.costs = record.Counts();
  run.costs.max_edge_bits = record.Count("max_edge_bits");
  record.Expect(record["phases"].is_array(), "phases", "a list");
  for (const json& item : record["phases"]) {
    const Fields phase(item, place);
    run.phases.push_back(
        {phase.Text("name"), phase.Counts(), phase.Seconds("seconds")});
    if (const auto bits = phase.FindCount("heaviest_edge_bits"))
      run.phase_edge_bits.push_back(*bits);
  }
  run.guarantee = record.Object("guarantee").All();
  record.Object("result").FindCount("size");
  run.result = record.Object("result").All();
  run.heaviest_edge_bits = record.FindCount("heaviest_edge_bits");
  run.heaviest_edge = record.Texts("heaviest_edge");
  run.faults = record.Object("faults").All();
  for (const std::string group : kNodeCostNames) {
    for (const Figure& figure : record.Object("per_node").Object(group).All())
      run.per_node.emplace_back(figure).name.insert(0, group + ".");
  }
  run.rounds_bound = record.FindCount("rounds_bound");
  const Fields seconds = record.Object("seconds");
  run.load_seconds = seconds.FindSeconds("load").value_or(0);
  run.seconds = seconds.Seconds("run");
  run.cpu_seconds = seconds.FindSeconds("cpu");
  run.waiting_seconds = seconds.FindSeconds("waiting");
  run.verify_seconds = seconds.FindSeconds("verify").value_or(0);
  run.peak_memory_bytes = record.Count("peak_memory_bytes");
  run.instructions = record.FindCount("instructions");
  run.instruction_set = record.TextOrEmpty("instruction_set");
}

Record ReadRun(const json& object, const std::string& place) {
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
  const Fields context = record.Object("context");
  Record run = {
      .algorithm = record.Text("algorithm"),
      .parameters = record.Object("parameters").All(),
      .seed = record.Count("seed"),
      .threads = record.Count("threads"),
      .options = ReadOptions(record),
      .graph = graph.All(),
      .fingerprints = record.Object("fingerprints").All(),
      .warnings = record.Texts("warnings"),
      .verified = record.FindFlag("verified"),
      .error = record.TextOrEmpty("error"),
      .job = record.TextOrEmpty("job"),
      .context = {context.TextOrEmpty("version"), context.TextOrEmpty("commit"),
                  context.TextOrEmpty("lockstep_commit"),
                  context.TextOrEmpty("compiler"), context.TextOrEmpty("cpu"),
                  context.TextOrEmpty("date"),
                  context.FindCount("cores").value_or(0),
                  context.TextOrEmpty("vectors")}};
  // These calls only check the kinds of what All has taken.
  graph.Text("source");
  for (const char* key : {"nodes", "edges", "max_degree"}) graph.FindCount(key);
  record.Expect(record["parameters"].is_object(), "parameters", "an object");
  if (run.error.empty() || !record["rounds"].is_null()) {
    ReadMeasures(record, place, run);
  }
  if (run.verified == false && run.error.empty() && run.faults.empty()) {
    run.error = "verification failed";
  }
  run.json = object.dump();
  return run;
}

// Copying or writing a JSON value recurses, so a deep one would end the
// process.
json TryParse(std::string_view text, const std::string& place) {
  constexpr int kDeepest = 64;
  const auto refuse_deep = [&](int depth, json::parse_event_t, json&) {
    if (depth <= kDeepest) return true;
    FailInput(absl::StrCat(place, ": this is nested more than ", kDeepest,
                           " deep, which no result record is"));
  };
  return json::parse(text, refuse_deep, /*allow_exceptions=*/false);
}

// A line that is not JSON may be records that lack their ends.
void ReadBrokenLine(std::string_view line, const std::string& place,
                    Results& results) {
  for (std::string_view rest = line; !rest.empty();) {
    const std::string_view piece = rest.substr(0, rest.find(kRecordStart, 1));
    rest.remove_prefix(piece.size());
    if (const json value = TryParse(piece, place); value.is_object()) {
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
    if (const json value = TryParse(line, place); !value.is_discarded()) {
      results.runs.push_back(ReadRun(value, place));
    } else {
      ReadBrokenLine(line, place, results);
    }
  }
}

void DropRetriedFailures(std::vector<Record>& runs) {
  std::map<std::pair<std::string, std::string>, size_t> newest;
  for (size_t i = 0; i < runs.size(); ++i) {
    size_t& place = newest.try_emplace({runs[i].job, runs[i].context.commit}, i)
                        .first->second;
    if (runs[i].context.date >= runs[place].context.date) place = i;
  }
  std::vector<Record> kept;
  for (size_t i = 0; i < runs.size(); ++i) {
    Record& run = runs[i];
    if (run.job.empty() || run.error.empty() ||
        newest[{run.job, run.context.commit}] == i) {
      kept.push_back(std::move(run));
    }
  }
  runs = std::move(kept);
}

}  // namespace

Results ParseResults(std::string_view text, const std::string& name) {
  Results results;
  const json whole = TryParse(text, name);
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
  for (Record& run : results.runs) run.file = name;
  return results;
}

Results ReadResults(const std::vector<std::string>& paths) {
  Results all;
  for (const std::string& path : paths) {
    Results results = ParseResults(ReadText(path), Printable(path));
    std::ranges::move(results.runs, std::back_inserter(all.runs));
    std::ranges::move(results.warnings, std::back_inserter(all.warnings));
  }
  DropRetriedFailures(all.runs);
  return all;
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

}  // namespace lockstep::experiment
