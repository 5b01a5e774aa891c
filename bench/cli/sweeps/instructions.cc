#include <sys/utsname.h>

#include <lockstep/bench/cli/sweeps/instructions.h>
#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/results.h>
#include <lockstep/bench/experiment/system/callgrind.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

// The command line of `run` for the job, without what would add to the count.
std::vector<std::string> CountedWords(const experiment::Job& job) {
  std::vector<std::string> words = {"run", job.algorithm->name, "--json",
                                    "--threads=1", "--no-verify"};
  for (const auto& [name, value] : job.given) {
    bool flag = false;
    for (const Parameter& parameter : job.algorithm->parameters) {
      if (NameOf(parameter) == name)
        flag = std::holds_alternative<FlagParameter>(parameter);
    }
    if (!experiment::HasParameter(*job.algorithm, name)) {
      if (name == "threads" || name == "no-verify" || name == "instructions" ||
          name == "time-limit")
        continue;
      flag =
          experiment::FindOption(name, experiment::kSweepUses)->value.empty();
    }
    const std::string text = experiment::Plain(value);
    if (!flag || text == "true") words.push_back(AsFlag(name));
    if (!flag) words.push_back(text);
  }
  words.insert(words.end(), {"--", job.graph});
  return words;
}

}  // namespace

void CountInstructions(const experiment::Job& job, experiment::Record& record) {
  for (const std::string& path : InputPaths(job.request())) {
    if (experiment::IsReadOnce(path))
      FailOption("instructions",
                 " must read " + Quoted(path) + " again, but it is a pipe");
  }
  const auto [count, line] = experiment::RunUnderCallgrind(CountedWords(job));
  const experiment::Record counted =
      experiment::ParseResults(line, "the counted run").runs.at(0);
  if (counted.costs != record.costs)
    FailModel("the run under valgrind had other counts than the ordinary one");
  utsname system{};
  uname(&system);
  record.instructions = count;
  record.instruction_set = system.machine + (" " + counted.context.vectors);
}

}  // namespace lockstep::cli
