// Which build ran, where and when.
#pragma once

#include <lockstep/engine/plugin/figures.h>

namespace lockstep::cli {

// These two are defined in a file that cmake/version.cmake writes.
const char* Version();
// The full hash, with "-dirty" if tracked files had changed, or "unknown".
const char* Commit();

// The commit that records name: that of the variable LOCKSTEP_COMMIT, else the
// one that lockstep_record_commit has built into the program, else Commit().
const char* RecordedCommit();

// The record's `context`.
Figures Context();

}  // namespace lockstep::cli
