#include <lockstep/bench/peers/baselines.h>
#include <lockstep/bench/peers/solvers.h>

#ifdef LOCKSTEP_HAS_KOKKOS

#include <algorithm>

#include <KokkosGraph_Distance2Color.hpp>
#include <KokkosGraph_MIS2.hpp>
#include <KokkosKernels_Handle.hpp>
#include <Kokkos_Core.hpp>

namespace lockstep::suite {
namespace {

using Device = Kokkos::Device<Kokkos::Serial, Kokkos::HostSpace>;
using Array = Kokkos::View<int*, Device>;

void StartKokkos() { static const Kokkos::ScopeGuard kRuntime; }

Array CopyOf(const auto& numbers) {
  StartKokkos();
  Array copy("copy", numbers.size());
  std::copy(numbers.begin(), numbers.end(), copy.data());
  return copy;
}

}  // namespace

bool HasKokkos() { return true; }

std::function<std::vector<NodeIndex>()> PrepareKokkosMis2(const Graph& graph) {
  return
      [offsets = CopyOf(graph.offsets()), targets = CopyOf(graph.targets())] {
        const Array members =
            KokkosGraph::Experimental::graph_d2_mis<Device, Array, Array>(
                offsets, targets, KokkosGraph::MIS2_FAST);
        return std::vector<NodeIndex>(members.data(),
                                      members.data() + members.size());
      };
}

std::function<KokkosClusters()> PrepareKokkosCoarsen(const Graph& graph) {
  return [offsets = CopyOf(graph.offsets()),
          targets = CopyOf(graph.targets())] {
    int count = 0;
    const auto numbers = std::make_shared<const Array>(
        KokkosGraph::Experimental::graph_mis2_coarsen<Device, Array, Array>(
            offsets, targets, count, KokkosGraph::MIS2_FAST));
    return KokkosClusters{count, {numbers->data(), numbers->size()}, numbers};
  };
}

std::function<std::vector<uint32_t>()> PrepareKokkosColoring(
    const Graph& graph) {
  return [nodes = static_cast<int>(graph.nodes()),
          offsets = CopyOf(graph.offsets()),
          targets = CopyOf(graph.targets())] {
    KokkosKernels::Experimental::KokkosKernelsHandle<
        int, int, double, Kokkos::Serial, Kokkos::HostSpace, Kokkos::HostSpace>
        handle;
    handle.create_distance2_graph_coloring_handle(
        KokkosGraph::COLORING_D2_NB_BIT);
    KokkosGraph::Experimental::graph_color_distance2(&handle, nodes, offsets,
                                                     targets);
    const auto from_one =
        handle.get_distance2_graph_coloring_handle()->get_vertex_colors();
    std::vector<uint32_t> colors(from_one.data(), from_one.data() + nodes);
    for (uint32_t& color : colors) --color;
    return colors;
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

std::function<KokkosClusters()> PrepareKokkosCoarsen(const Graph& /*graph*/) {
  return nullptr;
}

std::function<std::vector<uint32_t>()> PrepareKokkosColoring(
    const Graph& /*graph*/) {
  return nullptr;
}

}  // namespace lockstep::suite

#endif
