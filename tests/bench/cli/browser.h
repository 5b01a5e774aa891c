// Our pages, as a browser shows them.
#pragma once

#include <string>

#include "tests/bench/cli/shell.h"
#include "tests/support/needs.h"

namespace lockstep::testing {

// Where the variable CI is set, such a test is never skipped.
Needs NeedsBrowser();

// The body of r.html after its scripts have run, without them. `view` is what
// follows # in the address.
std::string Rendered(const Shell& shell, const std::string& view);

// Opens r.html, and runs `script` in it as the body of an async function, to
// act as a user would. Returns what that returns, or its error. The script has
// $(selector), all(selector), type(element, text), key(name) and settle().
std::string Browse(const Shell& shell, const std::string& script,
                   const std::string& view = "", int width = 1200);

}  // namespace lockstep::testing
