// Communication tools for plugins. Link lockstep::algorithms. Only these names
// are promised, and not the others that come with them:
//
//   trees       ComponentTrees, TreePlace, RootedForest
//   endings     ComponentTrees::RunUntilQuiet
//   seeds       ComponentTrees::FixSeed, SeedHash
//   beeps       SpreadFlag, PowerBeep
//   G^s[Q]      PowerGraph
#pragma once

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/library/tools.h>
#include <lockstep/plugin.h>
