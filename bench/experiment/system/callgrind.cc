#include <algorithm>
#include <filesystem>

#if __has_include(<valgrind/callgrind.h>)
#include <valgrind/callgrind.h>
#endif

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/system/callgrind.h>
#include <lockstep/bench/experiment/system/child.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {

#ifdef CALLGRIND_START_INSTRUMENTATION
constexpr bool kHasCallgrind = true;
// NOLINTBEGIN: these macros are valgrind's.
void StartCountedPart() { CALLGRIND_START_INSTRUMENTATION; }
void StopCountedPart() { CALLGRIND_STOP_INSTRUMENTATION; }
// NOLINTEND
#else
constexpr bool kHasCallgrind = false;
void StartCountedPart() {}
void StopCountedPart() {}
#endif

void RequireCallgrind() {
  if (!kHasCallgrind) {
    FailOption(
        "instructions",
        " needs a lockstep that was built with the package valgrind installed");
  }
  if (!RunProgram({"valgrind", "--version"}).found)
    FailOption("instructions",
               " cannot run 'valgrind'; install the package valgrind");
}

CountedProcess RunUnderCallgrind(const std::vector<std::string>& words) {
  const NamelessFile profile;
  std::vector<std::string> command = {
      "valgrind",
      "--tool=callgrind",
      "--quiet",
      "--instr-atstart=no",
      "--vgdb=no",
      absl::StrCat("--callgrind-out-file=/proc/self/fd/", profile.descriptor()),
      std::filesystem::read_symlink("/proc/self/exe")};
  command.insert(command.end(), words.begin(), words.end());
  const ProgramResult result = RunProgram(command);

  constexpr std::string_view kTotals = "\ntotals: ";
  const std::string text = profile.Read();
  const std::string rest =
      text.substr(std::min(text.rfind(kTotals), text.size()));
  const uint64_t count =
      rest.empty()
          ? 0
          : ParseWholeNumber(rest.substr(kTotals.size(),
                                         rest.find('\n', 1) - kTotals.size()))
                .value_or(0);
  if (!result.succeeded || count == 0) {
    FailLimit("instructions", "valgrind could not count the instructions: " +
                                  Printable(result.errors.substr(0, 500)));
  }
  return {count, result.output};
}

}  // namespace lockstep::experiment
