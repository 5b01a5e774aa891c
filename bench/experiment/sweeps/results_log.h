#pragma once

#include <map>
#include <string>
#include <string_view>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/results.h>

namespace lockstep::experiment {

// The file to which a sweep appends its records. Several processes may share
// one: each change is made under a lock on the file, and first removes a record
// that a killed writer left torn. Errors are Failures.
class ResultsLog {
 public:
  // Creates the file, or reads it. One that holds anything but records is
  // refused, and left as it is. "-", a pipe or a device is only written.
  ResultsLog(std::string path, Warn warn);
  ResultsLog(const ResultsLog&) = delete;
  ResultsLog& operator=(const ResultsLog&) = delete;
  ~ResultsLog();

  // The newest record that the job had at the start, or null.
  const Record* Find(const std::string& job) const;

  // Adds the whole line, or nothing.
  void Append(std::string_view line);

 private:
  // Takes the lock, and ends the file with a whole line. Returns its size.
  off_t LockAndMend();
  std::string ReadFrom(off_t offset) const;
  void WriteAll(std::string_view text, off_t size_before);

  std::string path_;
  Warn warn_;
  int file_ = -1;
  bool regular_ = false;
  std::map<std::string, Record> newest_;  // By job.
};

}  // namespace lockstep::experiment
