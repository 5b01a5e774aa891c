// Standard output and standard error. All functions are thread-safe.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep::cli {

// Writes to standard output, or throws a limit Failure.
void Print(std::string_view text);

// Writes to standard error, in place of the status line.
void Tell(std::string_view text);

// Tells "lockstep: MESSAGE" as a line.
void Complain(std::string_view message);

// Tells "lockstep: warning: MESSAGE" as a line.
void Warn(const std::string& message);
void WarnOfEach(const std::vector<std::string>& messages);

// Complains, and lets no other thread tell anything after it. The caller must
// end the process.
void ComplainLast(std::string_view message);

// Whether standard error is a terminal that can redraw a line, and this process
// is not in its background.
bool CanShowStatus();

// Replaces the status line on standard error. An empty text erases it.
void ShowStatus(std::string_view text);

}  // namespace lockstep::cli
