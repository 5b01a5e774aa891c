#include <list>
#include <map>
#include <utility>

#include <lockstep/engine/plugin/phase_notes.h>

namespace lockstep {
namespace {

// By algorithm. It is filled before main, and never destroyed.
std::map<std::string, std::list<PhaseNote>, std::less<>>& AllPhaseNotes() {
  static auto* const notes =
      new std::map<std::string, std::list<PhaseNote>, std::less<>>;
  return *notes;
}

}  // namespace

PhaseNotes::PhaseNotes(std::string_view algorithm,
                       std::vector<PhaseNote> notes) {
  for (PhaseNote& note : notes)
    AllPhaseNotes()[std::string(algorithm)].push_back(std::move(note));
}

const PhaseNote* FindPhaseNote(std::string_view algorithm,
                               std::string_view path) {
  const std::string whole = "/" + std::string(path);
  for (const std::string_view owner : {algorithm, std::string_view()}) {
    const auto notes = AllPhaseNotes().find(owner);
    if (notes == AllPhaseNotes().end()) continue;
    const PhaseNote* best = nullptr;
    for (const PhaseNote& note : notes->second) {
      if (whole.ends_with("/" + note.phase) &&
          (best == nullptr || note.phase.size() > best->phase.size()))
        best = &note;
    }
    if (best != nullptr) return best;
  }
  return nullptr;
}

}  // namespace lockstep
