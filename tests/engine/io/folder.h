#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include <doctest/doctest.h>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/io/load.h>

namespace lockstep::testing {

// These tests read messages as the command line spells them.
inline const bool kSpelledAsFlags = (SetSpelling(AsFlag), true);

// A temporary folder of files.
class Folder {
 public:
  Folder() { REQUIRE(mkdtemp(path_.data()) != nullptr); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string Path(const std::string& name) const { return path_ + "/" + name; }
  std::string Write(const std::string& name, const std::string& text) const {
    std::ofstream(Path(name)) << text;
    return Path(name);
  }
  std::string Read(const std::string& name) const {
    std::ifstream file(Path(name));
    return {std::istreambuf_iterator<char>(file), {}};
  }
  auto Count() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "lockstepXXXXXX";
};

inline LoadedGraph LoadText(const std::string& text) {
  auto loaded = LoadGraph(Folder().Write("graph.txt", text));
  REQUIRE_MESSAGE(loaded.ok(), loaded.status().ToString());
  return std::move(*loaded);
}

inline void CheckRefused(const absl::Status& status, const std::string& cause) {
  CAPTURE(status);
  CAPTURE(cause);
  CHECK(absl::IsInvalidArgument(status));
  CHECK(status.message().find(cause) != absl::string_view::npos);
}

}  // namespace lockstep::testing
