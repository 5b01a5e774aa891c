#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <absl/status/status.h>
#include <absl/status/statusor.h>

namespace lockstep {

// A buffered file that appears whole or not at all. The text goes to a
// temporary beside the target, which Commit() renames, so a failure or an
// abandoned object leaves the target as it was. A symbolic link stays, and the
// file that it points to is replaced. "-" (standard output), devices and pipes
// are written directly, and a terminal is sent control characters as \xNN. Not
// thread-safe.
class OutputFile {
 public:
  // Fails at once if the target cannot be written, so open before long work.
  static absl::StatusOr<OutputFile> Open(const std::string& path);

  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  ~OutputFile();

  // The first error is kept for status() and Commit(); later text is dropped.
  void Write(std::string_view text);
  void Flush();
  const absl::Status& status() const;

  // Finishes the file. Call it once, and write nothing afterwards.
  absl::Status Commit();

  // As given to Open.
  const std::string& path() const;

 private:
  struct State;
  explicit OutputFile(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace lockstep
