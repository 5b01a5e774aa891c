#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/paths.h>
#include <lockstep/bench/cli/terminal/destination.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::cli {
namespace {

Syntax ConvertSyntax(Words /*words*/) {
  return {WithGraphOptions(
      {GraphArgument(),
       OutputOption("where to write, or - for standard output", true),
       {"--to", "F", "the format to write (default: by FILE's extension)"}})};
}

Exit Convert(const Invocation& invocation) {
  const GraphInput input(invocation);
  const std::string path = invocation.Text("-o");
  const std::string format = invocation.Text("--to");
  CheckPaths(invocation, {"GRAPH"}, {"-o"});
  Destination output(path);
  // A trial that is never committed refuses a bad format before the loading.
  Destination(path).Write([&](OutputFile& file) {
    return WriteGraph(Graph(), format, file).status();
  });

  Progress progress;
  const LoadedGraph loaded = input.Load(progress);
  progress.Stage("writing " + path);
  if (IsStandardOutput(path)) progress.Stop();
  output.Write([&](OutputFile& file) {
    const auto warnings = WriteGraph(loaded.graph, format, file);
    if (warnings.ok()) Warn(*warnings);
    return warnings.status();
  });
  output.Commit();
  return Exit::kSuccess;
}

}  // namespace

const Command kConvertCommand = {"convert", "write a generated or loaded graph",
                                 ConvertSyntax, Convert};

}  // namespace lockstep::cli
