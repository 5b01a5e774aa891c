// How messages name options. The engine and the algorithms know an option only
// by its name, such as "max-memory", and leave its spelling to the front end
// through which the user set it:
//
//                  Spell("known-n")   Spell("format", "metis")
//   command line   --known-n          --format metis
//   Python         known_n            format="metis"
//   C++            known_nodes        format = "metis"
#pragma once

#include <string>
#include <string_view>

namespace lockstep {

// The option as the user would write it, with `value` if that is not empty.
std::string Spell(std::string_view option, std::string_view value = {});

// A front end calls this once, before its first run. Until then, options are
// spelt for C++ callers.
using Spelling = std::string (*)(std::string_view option,
                                 std::string_view value);
void SetSpelling(Spelling spelling);

// The spellings of the command line and of C++.
std::string AsFlag(std::string_view option, std::string_view value = {});
std::string AsMember(std::string_view option, std::string_view value = {});

}  // namespace lockstep
