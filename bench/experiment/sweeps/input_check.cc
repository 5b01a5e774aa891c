#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <set>

#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/bench/experiment/sweeps/input_check.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/load.h>

namespace lockstep::experiment {
namespace {

// These return an empty text if all is well.
std::string FileProblem(const std::string& path) {
  if (path == "-") return "";
  std::error_code ignored;
  const int error = access(path.c_str(), R_OK) != 0                ? errno
                    : std::filesystem::is_directory(path, ignored) ? EISDIR
                                                                   : 0;
  if (error == 0) return "";
  return "cannot read " + Quoted(path) + ": " + std::strerror(error);
}

// A generator checks its spec, and then whether the graph would fit, before any
// work. With no memory allowed, it gets no further.
std::string LoaderProblem(const std::string& spec, const std::string& format) {
  SetMemoryLimit(1);
  const absl::Status status = LoadGraph(spec, {.format = format}).status();
  SetMemoryLimit(0);
  return absl::IsInvalidArgument(status) ? std::string(status.message()) : "";
}

std::string OptionProblem(const std::string& option, const std::string& value) {
  if (option == "format") return LoaderProblem("path:1", value);
  if (option == "graph" && IsNoFile(value)) return LoaderProblem(value, "");
  return FileProblem(value);
}

}  // namespace

std::vector<std::string> InputProblems(std::span<const Job> jobs) {
  std::set<std::pair<std::string, std::string>> seen;
  std::vector<std::string> problems;
  for (const Job& job : jobs) {
    const Request request = job.request();
    for (const auto& [option, value] :
         {std::pair("graph", request.source),
          std::pair("format", request.reading.format),
          std::pair("subset", request.subset.value_or("")),
          std::pair("input", request.input.value_or(""))}) {
      if (value.empty() || !seen.emplace(option, value).second) continue;
      problems.push_back(OptionProblem(option, value));
    }
  }
  std::erase(problems, "");
  return problems;
}

}  // namespace lockstep::experiment
