#include <lockstep/bench/experiment/request/fingerprints.h>
#include <lockstep/bench/experiment/request/held_graph.h>

namespace lockstep::experiment {

Figures HeldGraph::Describe() const {
  Figures figures = {{"source", source},
                     {"nodes", uint64_t{loaded.graph.nodes()}},
                     {"edges", loaded.graph.edges()},
                     {"max_degree", uint64_t{loaded.graph.max_degree()}},
                     {"format", loaded.format}};
  if (!loaded.columns.empty()) figures.push_back({"columns", loaded.columns});
  if (!loaded.labels.empty()) figures.push_back({"labels", loaded.labels});
  if (loaded.bipartite) figures.push_back({"bipartite", true});
  if (!loaded.weights_from.empty())
    figures.push_back({"weights", loaded.weights_from});
  return figures;
}

const std::string& HeldGraph::fingerprint() const {
  std::call_once(remembered->once,
                 [&] { remembered->fingerprint = Fingerprint(loaded.graph); });
  return remembered->fingerprint;
}

}  // namespace lockstep::experiment
