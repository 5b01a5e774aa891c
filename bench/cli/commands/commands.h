#pragma once

#include <lockstep/bench/cli/terminal/command.h>

namespace lockstep::cli {

// Each is in the file of its name.
extern const Command kRunCommand;
extern const Command kAuditCommand;
extern const Command kListCommand;
extern const Command kInfoCommand;
extern const Command kConvertCommand;
extern const Command kVerifyCommand;
extern const Command kSweepCommand;
extern const Command kExportCommand;
extern const Command kCompareCommand;
extern const Command kReportCommand;

}  // namespace lockstep::cli
