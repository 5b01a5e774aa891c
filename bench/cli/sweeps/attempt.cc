// Some systems kill both processes of a sweep. The file .lockstep-running-*
// then has the next sweep try that run once more; after a second kill, it is
// recorded as failed. Ctrl-C and SIGTERM, with which Slurm ends a job, count
// against no run.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include <absl/strings/str_format.h>

#include <lockstep/bench/cli/sweeps/attempt.h>
#include <lockstep/bench/cli/terminal/signals.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/base/bits.h>

namespace lockstep::cli {

// The file has a line for each attempt.
Attempt::Attempt(const std::string& results, const std::string& job) {
  if (experiment::IsStream(results)) return;
  std::filesystem::path path = results;
  uint64_t digest = 0;
  for (const char c : path.filename().string() + '/' + job) {
    digest = Mix(digest, static_cast<uint8_t>(c));
  }
  path_ =
      path.replace_filename(absl::StrFormat(".lockstep-running-%016x", digest));
  file_ = open(path_.c_str(),
               O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (file_ < 0) return;
  // A lock on it is that of a sweep which is still at this job.
  if (lockf(file_, F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
    close(std::exchange(file_, -1));
    return;
  }
  RemoveOnStop(path_);
  const std::string line = job + '\n';
  const off_t size = lseek(file_, 0, SEEK_END);
  if (size >= 0 && write(file_, line.data(), line.size()) > 0) {
    deaths_ = size / line.size();
  }
}

Attempt::~Attempt() {
  if (file_ < 0) return;
  unlink(path_.c_str());
  RemoveOnStop("");
  close(file_);
}

}  // namespace lockstep::cli
