#include <lockstep/bench/peers/comparisons.h>
#include <lockstep/bench/suite/plugins.h>
#include <lockstep/bench/suite/suite.h>

namespace lockstep::suite {
namespace {

// The comparisons with what a user would otherwise run, and then the paper's
// algorithms against Luby's. They take a minute or two together.
std::vector<Comparison> Chosen() {
  std::vector<Comparison> chosen = Comparisons();
  std::erase_if(chosen, [](const Comparison& comparison) {
    const std::string& name = comparison.reference.contender.name;
    return !name.starts_with("kokkos") && !name.starts_with("greedy/k:2") &&
           !name.starts_with("first-fit");
  });
  const ArgumentTexts square = {{"k", "2"}};
  for (const char* graph : {"grid:1000x1000", "gnm:n=1e6,m=4e6"}) {
    for (const char* algorithm :
         {"beeping-mis", "power-mis", "digit-ruling", "det-ruling"}) {
      chosen.push_back({{Plugin(algorithm, square), graph, 2},
                        {Plugin("luby", square), graph, 2}});
    }
  }
  return chosen;
}

}  // namespace
}  // namespace lockstep::suite

int main(int argc, char** argv) {
  namespace suite = lockstep::suite;
  return suite::Main(argc, argv, suite::Comparisons(), suite::Chosen());
}
