// Which build ran, where and when.
#pragma once

#include <lockstep/engine/plugin/figures.h>

namespace lockstep::cli {

// These two are defined in a file that cmake/version.cmake writes.
const char* Version();
// The full hash, with "-dirty" if tracked files had changed, or "unknown".
const char* Commit();

// The record's `context`.
Figures Context();

}  // namespace lockstep::cli
