#pragma once

#include <sys/types.h>

#include <cstdio>
#include <memory>
#include <string>
#include <vector>

namespace lockstep::experiment {

// As fork(), but the child has no signal blocked, and the kernel kills it when
// the calling thread ends, however it ends. Throws a limit Failure.
pid_t ForkBoundChild();

// Waits for the child's end, and returns its status as waitpid gives it.
int AwaitChild(pid_t child);

// A temporary file that has no name, so nothing is left behind however the
// process ends. A child inherits it. Errors are limit Failures.
class NamelessFile {
 public:
  explicit NamelessFile(const std::string& text = "");
  int descriptor() const { return fileno(file_.get()); }
  std::string Read() const;

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

struct ProgramResult {
  bool found = false;
  bool succeeded = false;
  std::string output;
  std::string errors;
};

// Runs a program from the PATH as a bound child, and waits for it. It is out of
// Ctrl-C's reach, so that we never take an interruption for its failure.
ProgramResult RunProgram(std::vector<std::string> words,
                         const std::string& input = "");

}  // namespace lockstep::experiment
