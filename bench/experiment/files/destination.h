#pragma once

#include <mutex>
#include <optional>
#include <string>

#include <absl/functional/function_ref.h>

#include <lockstep/engine/io/text/output_file.h>

namespace lockstep::experiment {

// Whether `path` is "-", a pipe or a device.
bool IsStream(const std::string& path);

// An OutputFile that another thread can discard when a signal arrives.
class Destination {
 public:
  // Throws a Failure if `path` cannot be written.
  explicit Destination(const std::string& path);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  // Calls `body`, and throws a Failure if it fails. An error of the file
  // itself, such as a closed pipe, is a limit Failure.
  void Write(absl::FunctionRef<absl::Status(OutputFile&)> body);
  void Commit();
  // Writes `text`, and commits.
  void Finish(std::string_view text);

  // Removes every temporary, once the Write in progress is over. Any later use
  // of one waits for ever, so the caller must end the process.
  static void DiscardAll();

 private:
  std::unique_lock<std::mutex> Lock() const;

  // False for a pipe or a device: it leaves nothing behind, and a write to it
  // may block without end, so it must not hold the lock.
  bool has_temporary_;
  std::optional<OutputFile> file_;
};

}  // namespace lockstep::experiment
