// Which build ran, where and when.
#pragma once

#include <cstdint>
#include <string>

namespace lockstep::experiment {

// These two are defined in a file that cmake/version.cmake writes.
const char* Version();
// The full hash, with "-dirty" if tracked files had changed, or "unknown".
const char* Commit();

// The commit that records name: that of the variable LOCKSTEP_COMMIT, else the
// one that lockstep_record_commit has built into the program, else Commit().
const char* RecordedCommit();

struct Context {
  std::string version;
  std::string commit;  // See RecordedCommit.
  std::string lockstep_commit;
  std::string compiler;
  std::string cpu;
  std::string date;     // In ISO 8601 and UTC, so it sorts as text.
  uint64_t cores = 0;   // Those that the process may use. 0 if unknown.
  std::string vectors;  // The vector instructions in use, such as "AVX2".

  static Context Now();
};

}  // namespace lockstep::experiment
