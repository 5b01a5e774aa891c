// Cases from the registry.
#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/suite/cases.h>
#include <lockstep/bench/suite/flags.h>
#include <lockstep/engine/plugin/parameter.h>

namespace lockstep::suite {

// A registered algorithm, with all counting on.
Contender Plugin(const std::string& algorithm,
                 const ArgumentTexts& arguments = {});

// Every algorithm on every graph, for each k that it takes and each number of
// threads. Small graphs come first.
std::vector<Case> PluginCases(const Flags& flags);

}  // namespace lockstep::suite
