# Run as a script on every build: writes the commit of SOURCE to the C++ file
# OUTPUT, which it leaves untouched if that has not changed. With a VERSION it is
# lockstep's own, and otherwise that of a program that links lockstep::main.
set(commit unknown)
# A copy of lockstep in another project's repository must not take its commit.
if(NOT VERSION OR EXISTS ${SOURCE}/.git)
  set(git git --no-optional-locks -C ${SOURCE})
  execute_process(COMMAND ${git} rev-parse HEAD RESULT_VARIABLE failed
    OUTPUT_VARIABLE head OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit ${head})
    execute_process(COMMAND ${git} status --porcelain --untracked-files=no
      OUTPUT_VARIABLE changes ERROR_QUIET)
    if(changes)
      string(APPEND commit -dirty)
    endif()
  endif()
endif()

if(VERSION)
  file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
namespace lockstep::experiment {
const char* Version() { return "@VERSION@"; }
const char* Commit() { return "@commit@"; }
}
]])
else()
  file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
namespace lockstep::experiment {
const char* ProgramCommit() { return "@commit@"; }
}
]])
endif()
