#include <cerrno>
#include <cmath>
#include <filesystem>
#include <system_error>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/bench/experiment/audit.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/audit/audit.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::cli {
namespace {

using experiment::Destination;

Syntax AuditSyntax(Words words) {
  Syntax syntax = WithOptions({AlgorithmArgument()}, experiment::kForAudit);
  AddParameterOptions(words, syntax);
  return syntax;
}

std::string ForShell(const std::string& word) {
  const bool plain = word.find_first_not_of(
                         "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                         "0123456789_-./=") == std::string::npos;
  return plain ? word : "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'";
}

// The options with which `run` repeats the audit's runs.
std::string RepeatingOptions(const Algorithm& algorithm,
                             const RunOptions& run) {
  std::string text;
  for (const Parameter& parameter : algorithm.parameters) {
    const auto given = run.arguments.find(NameOf(parameter));
    if (given == run.arguments.end() ||
        (std::holds_alternative<FlagParameter>(parameter) &&
         given->second != "true")) {
      continue;
    }
    text += " " + ForShell(OptionName(given->first));
    if (!std::holds_alternative<FlagParameter>(parameter)) {
      text += " " + ForShell(given->second);
    }
  }
  if (run.bandwidth) {
    text += " --bandwidth " + (run.bandwidth == kUnlimited
                                   ? "unlimited"
                                   : absl::StrCat(*run.bandwidth));
  }
  return absl::StrCat(text, " --seed ", run.seed, " --ids ",
                      experiment::IdOrderName(run.id_order), " --known-n ",
                      run.known_nodes.value_or(0), " --known-degree ",
                      run.known_degree.value_or(0));
}

std::string WeightedGraphMl(const Graph& graph,
                            std::span<const double> weights) {
  std::string text =
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
      "<key id=\"w\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n"
      "<graph edgedefault=\"undirected\">\n";
  ArcIndex arc = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    absl::StrAppend(&text, "<node id=\"", node, "\"/>\n");
    for (const NodeIndex other : graph.neighbors(node)) {
      const double weight = weights[arc++];
      if (other > node) continue;
      absl::StrAppend(&text, "<edge source=\"", other, "\" target=\"", node,
                      "\"><data key=\"w\">", RealText(weight),
                      "</data></edge>\n");
    }
  }
  return text + "</graph>\n</graphml>\n";
}

// A node's label is its index.
std::string InputTable(NodeIndex nodes,
                       const std::vector<InputValues>& columns) {
  std::string text;
  for (NodeIndex node = 0; node < nodes; ++node) {
    absl::StrAppend(&text, node);
    for (const InputValues& column : columns) {
      text += '\t';
      if (const auto* reals = std::get_if<std::vector<double>>(&column)) {
        if (!std::isnan((*reals)[node])) text += RealText((*reals)[node]);
      } else if (const uint64_t whole =
                     std::get<std::vector<uint64_t>>(column)[node];
                 whole != Column::kNoWide) {
        absl::StrAppend(&text, whole);
      }
    }
    text += '\n';
  }
  return text;
}

// Writes the graphs and their inputs, and returns the commands that run them.
std::string SavePair(const Algorithm& algorithm, const audit::PairTrial& failed,
                     const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    FailInput("cannot make the folder " + Quoted(folder.string()) + ": " +
              error.message());
  }
  std::string commands;
  for (size_t side = 0; side < 2; ++side) {
    const Graph& graph = failed.pair.graphs[side];
    // A path that starts with a dash would be taken for an option.
    const std::string stem = (folder.string().starts_with('-') ? "./" : "") +
                             (folder / experiment::kSides[side]).string();
    // GraphML keeps isolated nodes, and labels that start at 0.
    Destination file(stem + ".graphml");
    const auto& weights = failed.pair.weights[side];
    if (weights) {
      file.Finish(WeightedGraphMl(graph, *weights));
    } else {
      file.Write([&](OutputFile& out) {
        return WriteGraph(graph, "graphml", out).status();
      });
      file.Commit();
    }
    absl::StrAppend(&commands, "  ", ForShell(program_invocation_name), " run ",
                    ForShell(algorithm.name), " ", ForShell(stem + ".graphml"),
                    RepeatingOptions(algorithm, failed.run));
    if (const auto& subset = failed.pair.subsets[side]) {
      std::string labels;
      for (const NodeIndex node : subset->Members()) {
        absl::StrAppend(&labels, node, "\n");
      }
      Destination(stem + ".subset").Finish(labels);
      commands += " --subset " + ForShell(stem + ".subset");
    }
    if (weights) commands += " --weights weight";
    if (const auto& inputs = failed.pair.inputs[side]) {
      Destination(stem + ".input").Finish(InputTable(graph.nodes(), *inputs));
      commands += " --input " + ForShell(stem + ".input");
    }
    commands += " --messages " + ForShell(stem + ".csv");
    if (failed.finding) {
      absl::StrAppend(&commands, " --watch ", failed.finding->node);
    }
    commands += "\n";
  }
  return commands;
}

Exit RunAudit(const Invocation& invocation) {
  const experiment::Request request =
      ReadRequest(invocation, {AlgorithmArgument()}, experiment::kForAudit);
  Progress progress;
  const experiment::AuditOutcome outcome = Audit(request, [&](uint64_t pair) {
    progress.Stage(absl::StrCat("pair ", pair + 1, " of ", request.pairs));
  });
  progress.Stop();
  Print(outcome.verdict);
  if (!outcome.failed) return outcome.checked ? Exit::kSuccess : Exit::kLimit;

  const audit::PairTrial& failed = *outcome.failed;
  if (!request.save.empty()) {
    Print("The graphs are saved. These commands list the messages:\n" +
          SavePair(*request.algorithm, failed, request.save));
  } else {
    Print("Add --save FOLDER to keep the two graphs.\n");
  }
  return absl::IsResourceExhausted(failed.error) ? Exit::kLimit : Exit::kWrong;
}

}  // namespace

const Command kAuditCommand = {
    "audit", "test on small graphs that an algorithm keeps to the model",
    AuditSyntax, RunAudit};

}  // namespace lockstep::cli
