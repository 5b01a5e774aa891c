#include "tests/bench/cli/shell.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <set>

#include <absl/strings/str_join.h>
#include <doctest/doctest.h>

namespace lockstep::testing {

namespace fs = std::filesystem;

Shell::Shell() {
  std::string pattern = fs::temp_directory_path() / "lockstep-cli-XXXXXX";
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  root_ = pattern;
  fs::create_directory(root_ / "work");
}

Shell::~Shell() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

Outcome Shell::Run(const std::string& command) const {
  Write("../script", command);
  // The time limit only turns a hang into a failure.
  const std::string line = "cd '" + (root_ / "work").string() +
                           "' && PATH='" LOCKSTEP_PROGRAM_FOLDERS
                           "':$PATH timeout -k 1 120 bash ../script "
                           "</dev/null >../out 2>../err";
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), Read("../out"), Read("../err")};
}

std::string Shell::Out(const std::string& command) const {
  const Outcome outcome = Run(command);
  INFO(command, "\n", outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

void Shell::Fails(const std::string& command, int status,
                  const std::string& message) const {
  const Outcome outcome = Run(command);
  INFO(command, "\n", outcome.err);
  CHECK(outcome.status == status);
  CHECK(outcome.out.empty());
  CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1);
  CheckContains(outcome.err, {"lockstep: ", message});
}

void Shell::Write(const std::string& name, const std::string& text) const {
  std::ofstream(root_ / "work" / name) << text;
}

std::string Shell::Read(const std::string& name) const {
  std::ifstream file(root_ / "work" / name);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string Shell::Files() const {
  std::set<std::string> names;
  for (const auto& entry : fs::directory_iterator(root_ / "work")) {
    names.insert(entry.path().filename());
  }
  return absl::StrJoin(names, " ");
}

void CheckContains(const std::string& text,
                   std::initializer_list<std::string> parts) {
  for (const std::string& part : parts) {
    INFO("looking for: ", part, "\nin: ", text);
    CHECK(text.find(part) != std::string::npos);
  }
}

}  // namespace lockstep::testing
