#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <vector>

namespace lockstep::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

// A fresh folder in which shell commands run, with `lockstep` and
// `lockstep-plugins` on the path.
class Shell {
 public:
  Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell();

  Outcome Run(const std::string& command) const;
  // The standard output of a command that must succeed.
  std::string Out(const std::string& command) const;
  // Checks that a command prints nothing, and fails with one line that has
  // `message` in it.
  void Fails(const std::string& command, int status,
             const std::string& message) const;

  void Write(const std::string& name, const std::string& text) const;
  std::string Read(const std::string& name) const;
  // The names in the folder, hidden ones too, sorted and joined by spaces.
  std::string Files() const;

 private:
  std::filesystem::path root_;
};

void CheckContains(const std::string& text,
                   std::initializer_list<std::string> parts);

}  // namespace lockstep::testing
