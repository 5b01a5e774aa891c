#include <lockstep/bench/peers/baselines.h>

#ifdef LOCKSTEP_HAS_KOKKOS

#include <algorithm>

#include <KokkosGraph_MIS2.hpp>
#include <Kokkos_Core.hpp>

namespace lockstep::suite {

bool HasKokkos() { return true; }

std::function<std::vector<NodeIndex>()> PrepareKokkosMis2(const Graph& graph) {
  using Device = Kokkos::Device<Kokkos::Serial, Kokkos::HostSpace>;
  using Array = Kokkos::View<int*, Device>;
  static const Kokkos::ScopeGuard kRuntime;

  const Array offsets("offsets", graph.offsets().size());
  const Array targets("targets", graph.targets().size());
  std::copy(graph.offsets().begin(), graph.offsets().end(), offsets.data());
  std::copy(graph.targets().begin(), graph.targets().end(), targets.data());
  return [offsets, targets] {
    const Array members =
        KokkosGraph::Experimental::graph_d2_mis<Device, Array, Array>(
            offsets, targets, KokkosGraph::MIS2_FAST);
    return std::vector<NodeIndex>(members.data(),
                                  members.data() + members.size());
  };
}

}  // namespace lockstep::suite

#else

namespace lockstep::suite {

bool HasKokkos() { return false; }

std::function<std::vector<NodeIndex>()> PrepareKokkosMis2(
    const Graph& /*graph*/) {
  return nullptr;
}

}  // namespace lockstep::suite

#endif
