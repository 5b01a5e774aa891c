#include <lockstep/bench/peers/baselines.h>
#include <lockstep/bench/peers/maximum_wave.h>

namespace lockstep::suite {

std::vector<Column> BareFlood(const Graph& graph) {
  MaximumWave<uint32_t> wave(graph);
  wave.changed().Fill(graph.nodes(),
                      [values = wave.values()](NodeIndex node, auto& out) {
                        values[node] = ~node;
                        out.Add(node);
                      });
  while (wave.changed().size() != 0) wave.Hop([](NodeIndex) { return true; });

  std::vector<Column> columns(1);
  columns[0].values = Buffer<uint32_t>(graph.nodes());
  std::transform(wave.values(), wave.values() + graph.nodes(),
                 columns[0].values.begin(),
                 [](uint32_t value) { return ~value; });
  return columns;
}

}  // namespace lockstep::suite
