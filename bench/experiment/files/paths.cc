#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

namespace fs = std::filesystem;

// Where a file that does not exist yet would be created.
std::string FuturePath(fs::path path) {
  std::error_code ignored;
  path = fs::absolute(path, ignored);
  constexpr int kMostLinks = 40;
  for (int i = 0; i < kMostLinks && fs::is_symlink(path, ignored); ++i) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(path, ignored);
}

// A key that two paths share only if they are one file, where "-" is the
// descriptor `stream`. Empty for a device such as /dev/null, which any number
// of options may share.
std::string Identity(const std::string& path, int stream) {
  struct stat file {};
  if ((path == "-" ? fstat(stream, &file) : stat(path.c_str(), &file)) != 0) {
    return stream == STDIN_FILENO ? "" : FuturePath(path);
  }
  if (S_ISCHR(file.st_mode) || S_ISSOCK(file.st_mode)) {
    return path == "-" ? absl::StrCat("stream ", stream) : "";
  }
  return absl::StrCat(file.st_dev, ":", file.st_ino);
}

void RequireReadable(const std::string& option, const std::string& path) {
  if (path == "-" || access(path.c_str(), R_OK) == 0) return;
  const std::string cause = std::strerror(errno);
  FailInput(option + ": cannot read " + Quoted(path) + ": " + cause);
}

}  // namespace

void CheckPaths(const std::vector<NamedPath>& inputs,
                const std::vector<NamedPath>& outputs) {
  std::map<std::string, std::string> users;  // By identity.
  std::string reads_standard_input;
  for (const auto& [name, path, must_exist] : inputs) {
    if (path.empty()) continue;
    if (must_exist) RequireReadable(name, path);
    if (path == "-") {
      if (!reads_standard_input.empty()) {
        FailInput(absl::StrCat(reads_standard_input, " and ", name,
                               " cannot both be standard input"));
      }
      reads_standard_input = name;
    }
    users.emplace(Identity(path, STDIN_FILENO), name);
  }
  for (const NamedPath& output : outputs) {
    if (output.path.empty()) continue;
    const std::string identity = Identity(output.path, STDOUT_FILENO);
    if (!identity.empty() && !users.emplace(identity, output.name).second) {
      FailInput(absl::StrCat(output.name, " ", Quoted(output.path),
                             " is the same file as ", users[identity]));
    }
  }
}

bool IsStandardOutput(const std::string& path) {
  return !path.empty() &&
         Identity(path, STDOUT_FILENO) == Identity("-", STDOUT_FILENO);
}

}  // namespace lockstep::experiment
