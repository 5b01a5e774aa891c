#include <array>
#include <utility>

#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/spelling.h>

namespace lockstep {
namespace {

// The options whose C++ name differs. Any other is a member of the same name,
// or a key of RunOptions::arguments.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8>
    kMembers = {{{"crash-by", "crash_by"},
                 {"edge-load", "edge_load"},
                 {"ids", "id_order"},
                 {"input", "inputs"},
                 {"known-degree", "known_degree"},
                 {"known-n", "known_nodes"},
                 {"max-memory", "SetMemoryLimit"},
                 {"max-rounds", "supervision.max_rounds"}}};

}  // namespace

std::string Spell(std::string_view option, std::string_view value) {
  const Spelling spelling = internal::ThisProcess().spelling;
  return (spelling != nullptr ? spelling : AsMember)(option, value);
}

void SetSpelling(Spelling spelling) {
  internal::ThisProcess().spelling = spelling;
}

std::string AsFlag(std::string_view option, std::string_view value) {
  return (option.size() == 1 ? "-" : "--") + std::string(option) +
         (value.empty() ? "" : " ") + std::string(value);
}

std::string AsMember(std::string_view option, std::string_view value) {
  for (const auto& [name, member] : kMembers) {
    if (name == option) option = member;
  }
  if (value.empty()) return std::string(option);
  return std::string(option) + " = \"" + std::string(value) + '"';
}

}  // namespace lockstep
