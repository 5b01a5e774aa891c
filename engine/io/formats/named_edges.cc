#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/named_edges.h>

namespace lockstep::formats {

void NamedEdges::AddNode(const FileLine& place, std::string_view id) {
  if (id.empty()) place.Fail("a node has no id");
  if (id.find_first_of("\r\n") != std::string_view::npos) {
    place.Fail("the id " + Quoted(id) + " holds a line break");
  }
  const auto [entry, added] = nodes_.try_emplace(std::string(id), kDeclared);
  if (!added && std::exchange(entry->second, kDeclared) == kDeclared) {
    place.Fail("two nodes have the id " + Quoted(id));
  }
  edges_.AddNode(id);
}

void NamedEdges::AddEdge(const FileLine& place, std::string_view source,
                         std::string_view target) {
  if (source.empty() || target.empty()) {
    place.Fail("an edge needs both a source and a target");
  }
  nodes_.try_emplace(std::string(source), place.line);
  nodes_.try_emplace(std::string(target), place.line);
  edges_.Add(0, source, target);
}

LoadedGraph NamedEdges::Build(const std::string& file, const char* format,
                              uint64_t graphs) && {
  std::pair<uint64_t, std::string> stranger;
  for (const auto& [id, line] : nodes_) {
    if (line != kDeclared &&
        (stranger.first == 0 || std::pair(line, id) < stranger)) {
      stranger = {line, id};
    }
  }
  if (stranger.first != 0) {
    FileLine{file, stranger.first}.Fail("an edge names the node " +
                                        Quoted(stranger.second) +
                                        ", which is not declared");
  }
  nodes_ = decltype(nodes_)();
  BuiltGraph built = std::move(edges_).Build();
  LoadedGraph loaded = {std::move(built.graph), format, built.dropped_loops,
                        built.dropped_repeats};
  if (graphs > 1) loaded.warnings.push_back(OnlyFirstGraph(file, graphs));
  return loaded;
}

LoadedGraph BuildLabeled(LabeledEdges&& edges, const std::string& file,
                         const char* format) {
  BuiltGraph built = std::move(edges).Build();
  if (built.graph.nodes() == 0)
    FailInput(file + " holds no graph: it has no node");
  return {std::move(built.graph), format, built.dropped_loops,
          built.dropped_repeats};
}

std::string OnlyFirstGraph(const std::string& file, uint64_t graphs) {
  return absl::StrCat(file, " holds ", graphs,
                      " graphs; only the first is read");
}

}  // namespace lockstep::formats
