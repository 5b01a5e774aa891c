// What a replay says about an algorithm's phases and their messages.
//
//   const PhaseNotes kNotes("coloring", {
//       {"try", "Each node proposes a free colour.", {"colour"}}});
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

struct PhaseNote {
  // The end of the phase's path: "compare" or "luby/compare" for the phase
  // "finish/luby/compare". Of several notes that fit, the longest counts.
  std::string phase;
  std::string about;                     // One sentence on what the phase does.
  std::vector<std::string> fields = {};  // A name for each field of a message.
};

// Define one at namespace scope, as you do a Registration. With an empty name
// for the algorithm, the notes hold in every algorithm that has none of its own
// for the phase, which suits a building block.
class PhaseNotes {
 public:
  PhaseNotes(std::string_view algorithm, std::vector<PhaseNote> notes);
};

// Null if no note fits. Valid until the program ends.
const PhaseNote* FindPhaseNote(std::string_view algorithm,
                               std::string_view path);

}  // namespace lockstep
