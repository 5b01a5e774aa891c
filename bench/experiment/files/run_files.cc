#include <lockstep/bench/experiment/files/extensions.h>
#include <lockstep/bench/experiment/files/run_files.h>
#include <lockstep/bench/experiment/pictures/drawing.h>
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::experiment {
namespace {

struct FileKind {
  const char* option;
  std::string OutputPaths::*path;
  const char* format;  // Null if it depends on the output, or on the extension.
};

constexpr FileKind kFileKinds[] = {
    {"output", &OutputPaths::output, nullptr},
    {"coarse", &OutputPaths::coarse, nullptr},
    {"trace", &OutputPaths::trace, "CSV"},
    {"messages", &OutputPaths::messages, "CSV"},
    {"node-costs", &OutputPaths::node_costs, "CSV"},
    {"draw", &OutputPaths::draw, "SVG"},
    {"replay", &OutputPaths::replay, "HTML"}};

// The node that is watched, or kNoNode.
NodeIndex WatchedNode(const std::optional<std::string>& label,
                      const Labels& labels) {
  if (!label) return kNoNode;
  const auto node = labels.Find(*label);
  if (!node) FailOption("watch", ": the graph has no node " + Quoted(*label));
  return *node;
}

}  // namespace

std::vector<NamedPath> Listed(const OutputPaths& paths) {
  std::vector<NamedPath> listed;
  for (const FileKind& kind : kFileKinds) {
    if (!(paths.*kind.path).empty())
      listed.push_back({Spell(kind.option), paths.*kind.path});
  }
  return listed;
}

RunFiles::RunFiles(const OutputPaths& paths, const Algorithm& algorithm,
                   bool per_node)
    : algorithm_(algorithm), watched_(paths.watch), output_path_(paths.output) {
  if (watched_ && paths.messages.empty()) {
    FailOption("watch", " needs " + Spell("messages") +
                            ", which names a file, or - to print them");
  }
  for (const auto& [option, path, format] : kFileKinds) {
    if (format == nullptr || (paths.*path).empty()) continue;
    for (std::string& warning :
         CheckExtension({Spell(option), paths.*path}, format))
      misnamed_.push_back(std::move(warning));
  }
  if (!paths.output.empty()) output_.emplace(paths.output);
  if (!paths.coarse.empty()) coarse_.emplace(paths.coarse, algorithm);
  if (!paths.trace.empty()) trace_.emplace(paths.trace, per_node);
  if (!paths.node_costs.empty()) node_costs_.emplace(paths.node_costs);
  if (!paths.messages.empty()) messages_.emplace(paths.messages);
  if (!paths.draw.empty()) drawing_.emplace(paths.draw);
  if (!paths.replay.empty()) page_.emplace(paths.replay);
}

void RunFiles::Follow(const HeldGraph& held, RunOptions& options) {
  const LoadedGraph& loaded = held.loaded;
  if (page_) replay_.emplace(loaded.graph);
  if (draws()) placement_ = Place(held.source, loaded);
  if (messages_) {
    const Labels& labels = loaded.graph.labels();
    options.supervision.on_message =
        [&labels, file = &*messages_,
         watched = WatchedNode(watched_, labels)](const SentMessage& message) {
          if (watched == kNoNode || watched == message.from ||
              watched == message.to) {
            file->Add(message, labels);
          }
        };
  }
  if (trace_) {
    options.supervision.on_round =
        [file = &*trace_,
         also = options.supervision.on_round](const ActiveRound& round) {
          if (also) also(round);
          file->Add(round);
        };
  }
  if (replay_) replay_->Attach(options);
}

std::vector<std::string> RunFiles::Finish(
    const HeldGraph& held, const RunOptions& options, const RunResult& run,
    const std::optional<NodeCosts>& costs) {
  const Graph& graph = held.loaded.graph;
  std::vector<std::string> formulas;
  if (output_) {
    output_->Write([&](OutputFile& file) {
      formulas = OutputWarnings(run.output, graph.labels(), file.path());
      absl::Status status = WriteOutput(run.output, graph.labels(), file);
      file.Flush();
      return status;
    });
  }
  std::vector<std::string> warnings;
  if (coarse_) warnings = coarse_->Write(graph, run.output);
  warnings.insert(warnings.end(), formulas.begin(), formulas.end());
  // One label a line is a table of any kind.
  for (std::string& warning :
       CheckExtension({Spell("output"), output_path_},
                      run.output.set ? "plain text" : "tab-separated text"))
    warnings.push_back(std::move(warning));
  const std::string title =
      algorithm_.name + NameParts(run.parameters) + " on " + held.source;
  if (page_ && replay_) {
    const std::string page =
        replay_->Page(placement_, run, algorithm_.name, title);
    page_->Write([&](OutputFile& file) {
      file.Write(page);
      file.Flush();
      return absl::OkStatus();
    });
    const std::string omission = replay_->Omission(run);
    if (!omission.empty()) warnings.push_back(omission);
  }
  if (drawing_) {
    drawing_->Write([&](OutputFile& file) {
      Draw(graph, placement_, run.output, options.subset, title, file);
      file.Flush();
      return absl::OkStatus();
    });
  }
  if (trace_ && costs) trace_->AddDecided(*costs);
  if (node_costs_ && costs) node_costs_->Add(*costs, graph.labels());
  // All are written out before any takes its place.
  if (trace_) trace_->Commit();
  if (messages_) messages_->Commit();
  if (node_costs_) node_costs_->Commit();
  if (output_) output_->Commit();
  if (coarse_) coarse_->Commit();
  if (drawing_) drawing_->Commit();
  if (page_) page_->Commit();
  return warnings;
}

}  // namespace lockstep::experiment
