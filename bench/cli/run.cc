#include <array>
#include <chrono>

#include <lockstep/bench/cli/command.h>
#include <lockstep/bench/cli/console.h>
#include <lockstep/bench/cli/destination.h>
#include <lockstep/bench/cli/graph_input.h>
#include <lockstep/bench/cli/parameters.h>
#include <lockstep/bench/cli/paths.h>
#include <lockstep/bench/cli/record.h>
#include <lockstep/bench/cli/summary.h>
#include <lockstep/bench/cli/trace.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/write.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::cli {
namespace {

// In the order of IdOrder.
const std::array<std::string, 3> kIdOrders = {"input", "reversed", "random"};

Syntax OwnSyntax() {
  return {WithGraphOptions({
      {"ALGORITHM", "", "a name from 'lockstep list'"},
      GraphArgument(),
      {"--seed", "S", "the seed of the nodes' random streams (default: 1)"},
      {"--bandwidth", "BITS",
       "per message, or unlimited (default: max(32, 4 log2 n))"},
      {"--ids", "ORDER", "node IDs: input (default), reversed or random"},
      {"--known-n", "N", "a bound on n, told to the nodes in its place"},
      {"--known-degree", "D", "a bound on the largest degree, likewise"},
      {"--subset", "FILE", "the labels of the nodes that may be chosen"},
      {.name = "-o",
       .value = "FILE",
       .help = "write the algorithm's output; - is standard output",
       .alias = "--output"},
      {"--json", "", "print the result record instead of the summary"},
      {"--trace", "FILE", "write a CSV row for each active round"},
      {"--no-verify", "", "do not check the output"},
      {"--max-rounds", "R", "stop rather than pass R rounds"},
  })};
}

Syntax RunSyntax(Words words) {
  Syntax syntax = OwnSyntax();
  AddParameterOptions(words, syntax);
  return syntax;
}

std::optional<uint64_t> Bandwidth(const Invocation& invocation) {
  const auto text = invocation.Find("--bandwidth");
  if (!text) return std::nullopt;
  if (*text == "unlimited") return kUnlimited;
  const auto bits = ParseWholeNumber(*text);
  if (bits.value_or(0) == 0) {
    FailInput(
        "--bandwidth must be a positive number of bits or 'unlimited', not " +
        Quoted(*text));
  }
  return bits;
}

RunOptions ReadOptions(const Invocation& invocation,
                       const Algorithm& algorithm) {
  RunOptions options;
  options.arguments = ParameterTexts(invocation, algorithm, OwnSyntax());
  options.seed = invocation.Number("--seed").value_or(options.seed);
  options.bandwidth = Bandwidth(invocation);
  options.id_order =
      static_cast<IdOrder>(invocation.Choice("--ids", kIdOrders));
  options.known_nodes = invocation.Number("--known-n", 0, kMaxKnownNodes);
  options.known_degree = invocation.Number("--known-degree");
  options.verify = !invocation.Flag("--no-verify");
  if (const auto rounds = invocation.Number("--max-rounds")) {
    options.supervision.max_rounds = *rounds;
  }
  // A stand-in until the graph is there to give the labels their meaning.
  if (invocation.Find("--subset")) options.subset.emplace();
  Require(CheckOptions(algorithm, options));
  return options;
}

// Whether `option` writes to standard output, which --json needs for itself.
bool TakesStandardOutput(const Invocation& invocation,
                         const std::string& option) {
  if (!IsStandardOutput(invocation.Text(option))) return false;
  if (invocation.Flag("--json")) {
    FailInput("--json and " + option + " cannot both write to standard output");
  }
  return true;
}

Exit Run(const Invocation& invocation) {
  const Algorithm& algorithm =
      *Require(FindAlgorithm(invocation.Text("ALGORITHM")));
  const bool json = invocation.Flag("--json");
  const GraphInput input(invocation);
  RunOptions options = ReadOptions(invocation, algorithm);
  options.threads = input.threads();

  const bool prints_output = TakesStandardOutput(invocation, "-o");
  const bool prints_trace = TakesStandardOutput(invocation, "--trace");
  CheckPaths(invocation, {"GRAPH", "--subset"}, {"-o", "--trace"});
  std::optional<Destination> output;
  if (const auto path = invocation.Find("-o")) output.emplace(*path);
  std::optional<Trace> trace;
  if (const auto path = invocation.Find("--trace")) trace.emplace(*path);

  Record record = {.algorithm = algorithm.name,
                   .seed = options.seed,
                   .ids = kIdOrders[static_cast<size_t>(options.id_order)],
                   .subset = invocation.Find("--subset")};
  Progress progress;
  const auto start = std::chrono::steady_clock::now();
  const LoadedGraph loaded = input.Load(progress);
  const Labels& labels = loaded.graph.labels();
  if (record.subset) {
    options.subset = Require(ReadNodeSet(*record.subset, labels));
  }
  record.load_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
          .count();
  record.graph = GraphFigures(input.source(), loaded);

  if (prints_trace) progress.Stop();
  if (trace || progress.enabled()) {
    options.supervision.on_round = [&](const ActiveRound& round) {
      if (trace) trace->Add(round);
      progress.Round(round);
    };
  }
  options.supervision.on_verify = [&] { progress.Stage("verifying"); };
  progress.Stage("running " + algorithm.name);
  record.run = Require(RunAlgorithm(algorithm, loaded.graph, options));

  progress.Stage("writing");
  if (prints_output) progress.Stop();
  if (output) {
    output->Write([&](OutputFile& file) {
      absl::Status status = WriteOutput(record.run.output, labels, file);
      file.Flush();
      return status;
    });
  }
  // Both are written out before either takes its place.
  if (trace) trace->Commit();
  if (output) output->Commit();
  progress.Stop();

  record.peak_memory_bytes = PeakResidentBytes();
  if (prints_output || prints_trace) {
    Tell(Summary(record));
  } else {
    Print(json ? RecordLine(record) : Summary(record));
  }
  return Conclude(record.run.failure);
}

}  // namespace

const Command kRunCommand = {
    "run", "run an algorithm on a graph, verify it and report its costs",
    RunSyntax, Run};

}  // namespace lockstep::cli
