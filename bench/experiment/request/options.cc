#include <algorithm>
#include <array>
#include <filesystem>

#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/engine/audit/inputs.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>

namespace lockstep::experiment {
namespace {

// In the order of IdOrder.
constexpr std::array<std::string_view, 3> kIdOrders = {"input", "reversed",
                                                       "random"};

uint64_t Bandwidth(const Given& given) {
  if (given.Text() == "unlimited") return kUnlimited;
  const uint64_t bits = ParseWholeNumber(given.Text()).value_or(0);
  if (bits == 0) given.Refuse("a positive number of bits or 'unlimited'");
  return bits;
}

void SetIds(Request& request, const Given& given) {
  const auto order =
      std::ranges::find(kIdOrders, given.Text()) - kIdOrders.begin();
  if (order != std::ssize(kIdOrders)) {
    request.run.id_order = static_cast<IdOrder>(order);
  } else if (IsNoFile(given.Text())) {
    given.Refuse("one of input, reversed, random, or a file that exists");
  } else {
    request.ids = given.Text();
  }
}

Value RecordedChance(double chance) {
  return chance > 0 ? Value(RealText(chance)) : Value();
}

// Stored keys and names follow this order, so a new option that is keyed goes
// just before "seed", and has a `fallback`.
constexpr OptionInfo kOptions[] = {
    {.name = "format",
     .value = "F",
     .help = "the format of GRAPH (default: by its content)",
     .uses = kForGraph,
     .set = [](Request& r, const Given& g) { r.reading.format = g.Text(); },
     .reserved = true,
     .keyed = true},
    {.name = "columns",
     .value = "A,B",
     .help =
         "an edge list's two columns, by name or by number; then ,if=C drops "
         "rows where column C is 0, and ,skip-empty those without an end",
     .uses = kForGraph,
     .set = [](Request& r, const Given& g) { r.reading.columns = g.Text(); },
     .reserved = true,
     .keyed = true},
    {.name = "labels",
     .value = "NAME",
     .help = "label nodes by this attribute, or by auto (default: id)",
     .uses = kForGraph,
     .set = [](Request& r, const Given& g) { r.reading.labels = g.Text(); },
     .keyed = true},
    {.name = "bipartite",
     .value = "",
     .help = "the two columns are different nodes, as users and items",
     .uses = kForGraph,
     .set = [](Request& r, const Given& g) { r.reading.bipartite = g.Flag(); },
     .keyed = true},
    {.name = "subset",
     .value = "FILE",
     .help = "the labels of the nodes that may be chosen",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.subset = g.Text(); },
     .reserved = true,
     .keyed = true},
    {.name = "bandwidth",
     .value = "BITS",
     .help = "per message, or unlimited (default: max(32, 4 log2 n))",
     .uses = kForRun | kForAudit,
     .set = [](Request& r, const Given& g) { r.run.bandwidth = Bandwidth(g); },
     .reserved = true,
     .listed = true,
     .keyed = true},
    {.name = "ids",
     .value = "ORDER",
     .help = "node IDs: input (default), reversed, random, or a file",
     .uses = kForRun,
     .set = SetIds,
     .reserved = true,
     .listed = true,
     .keyed = true,
     .fallback = "input",
     .choices = kIdOrders},
    {.name = "known-n",
     .value = "N",
     .help = "a bound on n, told to the nodes in its place",
     .uses = kForRun | kForAudit,
     .set =
         [](Request& r, const Given& g) {
           r.run.known_nodes = g.Number(0, kMaxKnownNodes);
         },
     .reserved = true,
     .listed = true,
     .keyed = true},
    {.name = "known-degree",
     .value = "D",
     .help = "a bound on the largest degree, likewise",
     .uses = kForRun | kForAudit,
     .set = [](Request& r, const Given& g) { r.run.known_degree = g.Number(); },
     .reserved = true,
     .listed = true,
     .keyed = true},
    {.name = "no-verify",
     .value = "",
     .help = "do not check the output",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.run.verify = !g.Flag(); },
     .reserved = true,
     .keyed = true},
    {.name = "threads",
     .value = "T",
     .help = "threads to use (default: every core)",
     .uses = kForGraph,
     .set = [](Request& r,
               const Given& g) { r.run.threads = g.Number(1, kMaxThreads); },
     .reserved = true,
     .listed = true,
     .keyed = true},
    {.name = "input",
     .value = "FILE",
     .help = "each node's input, in rows of label and values",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.input = g.Text(); },
     .keyed = true,
     .recorded =
         [](const Request& r) { return r.input ? Value(*r.input) : Value(); }},
    {.name = "weights",
     .value = "W",
     .help = "auto, a column or attribute, or random:A..B[,seed=S]",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.reading.weights = g.Text(); },
     .keyed = true,
     .recorded =
         [](const Request& r) {
           return r.reading.weights.empty() ? Value()
                                            : Value(r.reading.weights);
         }},
    {.name = "edge-load",
     .value = "",
     .help = "count the total bits on the heaviest edge",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.run.edge_load = g.Flag(); },
     .listed = true,
     .keyed = true,
     .fallback = "false",
     .recorded =
         [](const Request& r) {
           return r.run.edge_load ? Value(true) : Value();
         }},
    {.name = "instructions",
     .value = "",
     .help = "also count each run's instructions, under valgrind",
     .uses = kForSweep,
     .set = [](Request& r, const Given& g) { r.instructions = g.Flag(); },
     .keyed = true,
     .fallback = "false"},
    {.name = "per-node",
     .value = "",
     .help = "count when each node decides, is awake and sends",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.per_node = g.Flag(); },
     .keyed = true,
     .fallback = "false"},
    {.name = "loss",
     .value = "P",
     .help = "drop each message with this probability",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.loss = g.Probability(); },
     .listed = true,
     .keyed = true,
     .fallback = "0",
     .recorded =
         [](const Request& r) { return RecordedChance(r.conditions.loss); },
     .real = true},
    {.name = "crash",
     .value = "P",
     .help = "stop each node for good with this probability",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.crash = g.Probability(); },
     .listed = true,
     .keyed = true,
     .fallback = "0",
     .recorded =
         [](const Request& r) { return RecordedChance(r.conditions.crash); },
     .real = true},
    {.name = "crash-by",
     .value = "R",
     .help = "nodes crash before this round (default: log2 n)",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.crash_by = g.Number(1); },
     .listed = true,
     .keyed = true,
     .recorded =
         [](const Request& r) {
           const auto& round = r.conditions.crash_by;
           return round ? Value(*round) : Value();
         }},
    {.name = "noise",
     .value = "P",
     .help = "make a listener mishear a beep or a silence, likewise",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.noise = g.Probability(); },
     .listed = true,
     .keyed = true,
     .fallback = "0",
     .recorded =
         [](const Request& r) { return RecordedChance(r.conditions.noise); },
     .real = true},
    {.name = "patience",
     .value = "N",
     .help = "under faults, give up after N phases (default: 10000)",
     .uses = kForRun,
     .set = [](Request& r,
               const Given& g) { r.conditions.patience = g.Number(1); },
     .keyed = true,
     .fallback = "10000",
     .recorded =
         [](const Request& r) {
           const uint64_t patience = r.conditions.patience;
           return patience != Conditions::kDefaultPatience ? Value(patience)
                                                           : Value();
         }},
    {.name = "seed",
     .value = "S",
     .help = "the seed of the random streams (default: 1)",
     .uses = kForRun | kForAudit,
     .set = [](Request& r, const Given& g) { r.run.seed = g.Number(); },
     .reserved = true,
     .listed = true},
    {.name = "max-rounds",
     .value = "R",
     .help = "stop rather than pass R rounds",
     .uses = kForRun | kForAudit,
     .set = [](Request& r,
               const Given& g) { r.run.supervision.max_rounds = g.Number(); },
     .reserved = true},
    {.name = "time-limit",
     .value = "SECONDS",
     .help = "stop a run that takes longer",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.time_limit = g.Seconds(); }},
    {.name = "family",
     .value = "NAME",
     .help = "chart the graph together with others of this family",
     .uses = kForRun,
     .set = [](Request& r, const Given& g) { r.family = g.Text(); }},
    {.name = "max-memory",
     .value = "SIZE",
     .help = "stop rather than use more, as 512M or 2GiB",
     .uses = kForGraph,
     .set = [](Request& r, const Given& g) { r.max_memory = g.Bytes(); },
     .reserved = true},

    {.name = "output",
     .value = "FILE",
     .help = "write the algorithm's output; - is standard output",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.output = g.Text(); },
     .reserved = true},
    {.name = "coarse",
     .value = "FILE",
     .help = "write the graph of the output's clusters",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.coarse = g.Text(); }},
    {.name = "trace",
     .value = "FILE",
     .help = "write a CSV row for each active round",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.trace = g.Text(); },
     .reserved = true},
    {.name = "messages",
     .value = "FILE",
     .help = "write a CSV row for each message",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.messages = g.Text(); }},
    {.name = "watch",
     .value = "LABEL",
     .help = "keep only the messages from and to this node",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.watch = g.Text(); }},
    {.name = "node-costs",
     .value = "FILE",
     .help = "write a CSV row of each node's costs",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.node_costs = g.Text(); }},
    {.name = "draw",
     .value = "FILE",
     .help = "write an SVG picture of the output",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.draw = g.Text(); },
     .reserved = true},
    {.name = "replay",
     .value = "FILE",
     .help = "write an HTML page that plays the run back",
     .uses = kForFiles,
     .set = [](Request& r, const Given& g) { r.files.replay = g.Text(); }},

    {.name = "pairs",
     .value = "P",
     .help = "how many pairs of graphs to try (default: 240)",
     .uses = kForAudit,
     .set = [](Request& r, const Given& g) { r.pairs = g.Number(2); }},
    {.name = "nodes",
     .value = "N",
     .help = "about how many nodes each has (default: 200)",
     .uses = kForAudit,
     .set =
         [](Request& r, const Given& g) {
           r.nodes =
               static_cast<NodeIndex>(g.Number(audit::kLeastNodes, 1'000'000));
         }},
    {.name = "save",
     .value = "FOLDER",
     .help = "where to write the pair on which the audit fails",
     .uses = kForAudit,
     .set = [](Request& r, const Given& g) { r.save = g.Text(); }},
};

// The engine's own checks. It only asks whether there is a subset, an input or
// weights, so empty ones stand in for those that are still to be read.
void CheckRequest(const Request& request, Uses uses) {
  RunOptions options = request.run;
  if (request.subset) options.subset.emplace();
  if (request.input) options.inputs.emplace();
  if (!request.reading.weights.empty()) options.weights.emplace();
  if (uses == kForAudit) audit::PromiseInputs(*request.algorithm, options);
  Require(CheckOptions(*request.algorithm, options));
  Require(CheckConditions(*request.algorithm, options, request.conditions));
}

}  // namespace

std::string OptionInfo::field() const {
  std::string text(name);
  std::ranges::replace(text, '-', '_');
  return text;
}

std::vector<const OptionInfo*> OptionsFor(Uses uses) {
  std::vector<const OptionInfo*> options;
  for (const OptionInfo& option : kOptions) {
    if ((option.uses & uses) != 0) options.push_back(&option);
  }
  return options;
}

const OptionInfo* FindOption(std::string_view name, Uses uses) {
  for (const OptionInfo& option : kOptions) {
    if ((option.uses & uses) != 0 && option.name == name) return &option;
  }
  return nullptr;
}

bool HasParameter(const Algorithm& algorithm, std::string_view name) {
  return std::ranges::any_of(algorithm.parameters, [&](const Parameter& own) {
    return NameOf(own) == name;
  });
}

void Reserve(std::string_view name, const Algorithm& algorithm) {
  if (!HasParameter(algorithm, name)) return;
  FailInput(name, algorithm.name + " declares a parameter " + Spell(name) +
                      ", which is already an option of the command");
}

bool IsNoFile(const std::string& source) {
  std::error_code ignored;
  return source != "-" && std::filesystem::status(source, ignored).type() ==
                              std::filesystem::file_type::not_found;
}

std::string SourceFor(const std::string& source, uint64_t seed) {
  const size_t at = (source + ',').find("seed=run,");
  if (at == std::string::npos || !IsGeneratorSpec(source) || !IsNoFile(source))
    return source;
  return std::string(source).replace(at, 8, "seed=" + std::to_string(seed));
}

std::string IdOrderName(IdOrder order) {
  return std::string(kIdOrders[static_cast<size_t>(order)]);
}

Request RequestOf(const Algorithm* algorithm, const Figures& given, Uses uses) {
  Request request = {.algorithm = algorithm};
  if (algorithm != nullptr) {
    for (const Parameter& parameter : algorithm->parameters) {
      const OptionInfo* option = FindOption(NameOf(parameter), uses);
      if (option != nullptr && option->reserved)
        Reserve(option->name, *algorithm);
    }
    request.reading.whole_weights = algorithm->weights == WeightKind::kWhole;
  }
  for (const auto& [name, value] : given) {
    const OptionInfo* option = FindOption(name, uses);
    if (option != nullptr &&
        (algorithm == nullptr || !HasParameter(*algorithm, name))) {
      option->set(request, {name, value});
    } else {
      // If it is no parameter either, the check below says so.
      request.run.arguments.emplace(name, Plain(value));
    }
  }
  if (algorithm != nullptr) CheckRequest(request, uses);
  return request;
}

}  // namespace lockstep::experiment
