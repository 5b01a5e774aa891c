#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <absl/container/flat_hash_map.h>

#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::formats {

// The deepest that GML lists and XML elements may nest.
inline constexpr int kDeepestNesting = 256;

// The edges of a format that declares each node by an id, before or after the
// edges that name it.
class NamedEdges {
 public:
  void AddNode(const FileLine& place, std::string_view id);
  void AddEdge(const FileLine& place, std::string_view source,
               std::string_view target);

  // Refuses an edge to a node that was never declared. Warns if the file held
  // more `graphs` than this one.
  LoadedGraph Build(const std::string& file, const char* format,
                    uint64_t graphs) &&;

 private:
  static constexpr uint64_t kDeclared = 0;

  LabeledEdges edges_{1};
  // kDeclared, or the line that first named the node.
  absl::flat_hash_map<std::string, uint64_t, absl::Hash<std::string>,
                      std::equal_to<>,
                      CountedAllocator<std::pair<const std::string, uint64_t>>>
      nodes_;
};

// The graph of a format that declares no nodes. Refuses an empty one.
LoadedGraph BuildLabeled(LabeledEdges&& edges, const std::string& file,
                         const char* format);

// The warning for a file of several graphs.
std::string OnlyFirstGraph(const std::string& file, uint64_t graphs);

}  // namespace lockstep::formats
