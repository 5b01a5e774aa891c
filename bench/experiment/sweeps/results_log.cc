#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/records/results.h>
#include <lockstep/bench/experiment/sweeps/results_log.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {

ResultsLog::ResultsLog(std::string path, Warn warn)
    : path_(std::move(path)),
      warn_(std::move(warn)),
      regular_(!IsStream(path_)) {
  const int access = regular_ ? O_RDWR | O_CREAT : O_WRONLY;
  file_ = path_ == "-"
              ? dup(STDOUT_FILENO)
              : open(path_.c_str(), access | O_APPEND | O_CLOEXEC, 0666);
  if (file_ < 0) {
    const std::string cause = std::strerror(errno);
    FailInput("cannot open " + Quoted(path_) + ": " + cause);
  }
  if (!regular_) return;

  flock(file_, LOCK_EX);
  const std::string text = ReadFrom(0);
  auto results = ParseResults(text, Printable(path_));
  // Its reader also takes one JSON value of any layout, which cannot be added
  // to.
  const size_t start = text.find_first_not_of(" \t\r\n");
  if (start != std::string::npos && !results.runs.empty() &&
      text.compare(start, 2, "{\"") != 0) {
    FailInput(Quoted(path_) + " does not have one record a line");
  }
  for (Record& run : results.runs) {
    Record& newest = newest_[run.job];
    if (run.context.date >= newest.context.date) newest = std::move(run);
  }
  LockAndMend();
  flock(file_, LOCK_UN);
}

ResultsLog::~ResultsLog() {
  // A record that a crash loses before this is made again by the next sweep.
  if (regular_) fsync(file_);
  close(file_);
}

const Record* ResultsLog::Find(const std::string& job) const {
  const auto found = newest_.find(job);
  return found == newest_.end() ? nullptr : &found->second;
}

void ResultsLog::Append(std::string_view line) {
  if (!regular_) return WriteAll(line, 0);
  WriteAll(line, LockAndMend());
  flock(file_, LOCK_UN);
}

off_t ResultsLog::LockAndMend() {
  // Where the file system has no locks, O_APPEND is all that there is.
  flock(file_, LOCK_EX);
  const off_t size = lseek(file_, 0, SEEK_END);
  if (size == 0 || ReadFrom(size - 1) == "\n") return size;

  const std::string text = ReadFrom(0);
  const size_t whole = text.rfind('\n') + 1;
  if (!IsTornRecord(std::string_view(text).substr(whole))) {
    WriteAll("\n", size);
    return size + 1;
  }
  if (ftruncate(file_, static_cast<off_t>(whole)) != 0) {
    FailLimit("cannot remove the torn last line of " + Quoted(path_));
  }
  warn_("removed the torn last line of " + Quoted(path_));
  return static_cast<off_t>(whole);
}

std::string ResultsLog::ReadFrom(off_t offset) const {
  std::string text;
  for (char block[1 << 14];;) {
    const ssize_t size = pread(file_, block, sizeof(block), offset);
    if (size < 0) FailInput("cannot read " + Quoted(path_));
    if (size == 0) return text;
    text.append(block, size);
    offset += size;
  }
}

void ResultsLog::WriteAll(std::string_view text, off_t size_before) {
  while (!text.empty()) {
    const ssize_t written = write(file_, text.data(), text.size());
    if (written < 0) {
      std::string cause = std::strerror(errno);
      if (regular_ && ftruncate(file_, size_before) != 0) {
        cause += "; the next sweep will mend its last line";
      }
      FailLimit("cannot write to " + Quoted(path_) + ": " + cause);
    }
    text.remove_prefix(written);
  }
}

}  // namespace lockstep::experiment
