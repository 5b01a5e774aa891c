// Picks nodes of a ring that are more than two hops apart.
#include <iostream>
#include <vector>

#include <lockstep/lockstep.h>

int main() {
  const std::vector<int> offsets = {0, 2, 4, 6, 8, 10, 12};
  const std::vector<int> targets = {1, 5, 0, 2, 1, 3, 2, 4, 3, 5, 0, 4};
  const auto graph = lockstep::GraphFromCsr(offsets, targets);
  if (!graph.ok()) {
    std::cerr << graph.status() << '\n';
    return 1;
  }
  const auto set = lockstep::MaximalIndependentSet(*graph, 2, {.seed = 7});
  if (!set.ok()) {
    std::cerr << set.status() << '\n';
    return 1;
  }
  std::cout << set->members.size() << " nodes in " << set->costs.rounds
            << " rounds:";
  for (const lockstep::NodeIndex node : set->members) std::cout << ' ' << node;
  std::cout << '\n';
}
