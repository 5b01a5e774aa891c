// What the replay page says about the phases of the built-in algorithms.
//
// This folder has a file for each family of algorithms. A note explains one
// phase to a reader who has not seen the code, and names the fields of its
// messages in the order in which they are sent. A beep has no fields. The page
// shows a message of varying length as one hexadecimal number, so its note
// names what the whole message holds.
//
// A note lists the algorithms that it is for. Otherwise it would also describe
// any phase of the same name, such as "compare", in somebody else's plugin.
// tests/algorithms/notes_test.cc checks the notes against real messages.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include <lockstep/engine/plugin/phase_notes.h>

namespace lockstep {

// PhaseNotes for phases that several algorithms have in common.
class SharedNotes {
 public:
  SharedNotes(std::initializer_list<std::string_view> algorithms,
              const std::vector<PhaseNote>& notes) {
    for (const std::string_view algorithm : algorithms) {
      [[maybe_unused]] const PhaseNotes added(algorithm, notes);
    }
  }
};

}  // namespace lockstep
