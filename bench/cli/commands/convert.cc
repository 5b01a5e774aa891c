#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::cli {
namespace {

std::vector<Option> ConvertOptions() {
  return {GraphArgument(),
          OutputOption("where to write, or - for standard output", true),
          {"--to", "F", "the format to write (default: by FILE's extension)"}};
}

Syntax ConvertSyntax(Words /*words*/) {
  return WithOptions(ConvertOptions(), experiment::kForGraph);
}

Exit Convert(const Invocation& invocation) {
  const experiment::Request request =
      ReadRequest(invocation, ConvertOptions(), experiment::kForGraph);
  const std::string path = invocation.Text("-o");
  const std::string format = invocation.Text("--to");
  CheckPaths(invocation.Paths({"GRAPH"}), invocation.Paths({"-o"}));
  experiment::Destination output(path);
  // A trial that is never committed refuses a bad format before the loading.
  experiment::Destination(path).Write([&](OutputFile& file) {
    return WriteGraph(Graph(), format, file).status();
  });

  Progress progress;
  const experiment::HeldGraph held = LoadAndWarn(request, progress);
  const LoadedGraph& loaded = held.loaded;
  progress.Stage("writing " + path);
  if (experiment::IsStandardOutput(path)) progress.Stop();
  output.Write([&](OutputFile& file) {
    const auto warnings = WriteGraph(loaded.graph, format, file);
    if (warnings.ok()) WarnOfEach(*warnings);
    return warnings.status();
  });
  output.Commit();
  return Exit::kSuccess;
}

}  // namespace

const Command kConvertCommand = {"convert", "write a generated or loaded graph",
                                 ConvertSyntax, Convert};

}  // namespace lockstep::cli
