#include <iostream>

#include <lockstep/lockstep.h>

// The build gives the function a name for each library.
extern "C" bool USER() {
  const auto graph = lockstep::Generate("grid:200x200");
  const auto clusters = lockstep::Aggregate(graph.value(), 2, {.threads = 2});
  std::cout << clusters.status() << '\n';
  return clusters.ok() && !clusters->members.empty();
}
