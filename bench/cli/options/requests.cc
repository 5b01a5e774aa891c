#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/inputs.h>

namespace lockstep::cli {

Option AlgorithmArgument() {
  return {"ALGORITHM", "", "a name from 'lockstep list'"};
}

Option GraphArgument() {
  return {
      .name = "GRAPH",
      .help = "a file, - for standard input, or a generator such as path:9"};
}

Syntax WithOptions(std::vector<Option> own, experiment::Uses uses) {
  for (const experiment::OptionInfo* info : experiment::OptionsFor(uses)) {
    const std::string help(info->help);
    own.push_back(
        info->name == "output"
            ? OutputOption(help)
            : Option{.name = AsFlag(info->name),
                     .value = std::string(info->value),
                     .help = help,
                     .choices = {info->choices.begin(), info->choices.end()}});
  }
  return {std::move(own)};
}

experiment::Request ReadRequest(const Invocation& invocation,
                                const std::vector<Option>& own,
                                experiment::Uses uses) {
  const Syntax taken = {own};
  const Algorithm* algorithm = nullptr;
  if (const auto name = invocation.Find("ALGORITHM")) {
    algorithm = Require(FindAlgorithm(*name));
    for (const Parameter& parameter : algorithm->parameters) {
      const std::string option = OptionName(NameOf(parameter));
      if (taken.Has(option) ||
          (option == "-o" && (uses & experiment::kForFiles) != 0))
        experiment::Reserve(NameOf(parameter), *algorithm);
    }
  }
  Figures given;
  for (const auto& [option, text] : invocation.texts()) {
    if (!taken.Has(option)) given.push_back({PlainName(option), text});
  }
  experiment::Request request = experiment::RequestOf(algorithm, given, uses);
  request.source =
      experiment::SourceFor(invocation.Text("GRAPH"), request.run.seed);
  return request;
}

experiment::HeldGraph LoadAndWarn(const experiment::Request& request,
                                  Progress& progress) {
  progress.Stage("loading " + request.source);
  experiment::HeldGraph held = experiment::Load(request);
  WarnOfEach(held.loaded.warnings);
  return held;
}

Exit Conclude(const std::string& failure) {
  if (failure.empty()) return Exit::kSuccess;
  Complain("verification failed: " + failure);
  return Exit::kWrong;
}

}  // namespace lockstep::cli
