#include <algorithm>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <pugixml.hpp>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>

namespace lockstep::formats {

NodeNames::NodeNames(const LoadOptions& options,
                     std::initializer_list<const char*> usual)
    : option_(options.labels) {
  if (option_.empty() || option_ == "auto") {
    for (const char* attribute : usual) candidates_.push_back({attribute});
  } else if (option_ != "id") {
    candidates_.push_back({LowerCase(option_)});
  }
}

bool NodeNames::Wants(std::string_view attribute) const {
  return !option_.empty() ||
         std::ranges::any_of(candidates_, [&](const Candidate& candidate) {
           return IsKeyword(attribute, candidate.attribute);
         });
}

void NodeNames::Add(std::string_view id, std::string_view attribute,
                    std::string_view value) {
  if (value.empty()) return;
  for (Candidate& candidate : candidates_) {
    if (!IsKeyword(attribute, candidate.attribute)) continue;
    const size_t size = candidate.ids.size();
    if (size > 0 && candidate.ids[size - 1] == id) return;
    candidate.ids.push_back(id);
    candidate.names.push_back(value);
    candidate.differs |= id != value;
    return;
  }
  if (!option_.empty() && others_.size() < 10)
    others_.insert(Quoted(attribute));
}

bool NodeNames::NamesEachOnce(const Candidate& candidate, const Graph& graph) {
  if (candidate.names.size() != graph.nodes()) return false;
  if (!candidate.differs) return true;
  absl::flat_hash_set<std::string_view> seen(graph.nodes());
  for (size_t i = 0; i < candidate.names.size(); ++i) {
    if (!seen.insert(candidate.names[i]).second) return false;
  }
  return true;
}

LoadedGraph NodeNames::Rename(const Candidate& candidate,
                              const std::string& file, LoadedGraph loaded) {
  const Graph& graph = loaded.graph;
  std::vector<std::string> names(graph.nodes());
  for (size_t i = 0; i < candidate.ids.size(); ++i)
    names[graph.labels().Find(candidate.ids[i]).value()] = candidate.names[i];
  LabeledEdges edges(1);
  absl::flat_hash_map<std::string_view, NodeIndex> owners;
  uint64_t nameless = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    std::string& name = names[node];
    nameless += name.empty() ? 1 : 0;
    if (name.empty()) name = graph.labels().Text(node);
    if (name.find_first_of("\r\n") != std::string::npos)
      FailOption("labels", ": the name " + Quoted(name) + " in " + file +
                               " holds a line break");
    if (const auto [owner, fresh] = owners.emplace(name, node); !fresh) {
      FailOption("labels",
                 absl::StrCat(
                     ": the nodes ", Quoted(graph.labels().Text(owner->second)),
                     " and ", Quoted(graph.labels().Text(node)), " of ", file,
                     " have the same ", Printable(candidate.attribute), ", ",
                     Quoted(name)));
    }
    edges.AddNode(name);
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) edges.Add(0, name, names[neighbor]);
    }
  }
  if (nameless > 0) {
    loaded.warnings.push_back(
        absl::StrCat(file, " has no ", Printable(candidate.attribute), " for ",
                     nameless, " of its nodes, which keep their ids"));
  }
  Graph renamed = std::move(edges).Build().graph;
  if (loaded.weights) {
    std::vector<NodeIndex> places;
    places.reserve(names.size());
    for (const std::string& name : names)
      places.push_back(renamed.labels().Find(name).value());
    Buffer<double> weights(graph.arcs());
    ArcIndex arc = 0;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      for (const NodeIndex neighbor : graph.neighbors(node)) {
        weights[FindArc(renamed, places[node], places[neighbor])] =
            (*loaded.weights)[arc++];
      }
    }
    loaded.weights = std::move(weights);
  }
  loaded.graph = std::move(renamed);
  loaded.labels = candidate.attribute;
  return loaded;
}

LoadedGraph NodeNames::Apply(const std::string& file,
                             LoadedGraph loaded) const {
  if (candidates_.empty()) return loaded;
  auto best =
      std::ranges::find_if(candidates_, [&](const Candidate& candidate) {
        return NamesEachOnce(candidate, loaded.graph);
      });
  if (option_.empty()) {
    if (best == candidates_.end() || !best->differs) return loaded;
    size_t i = 0;
    while (best->ids[i] == best->names[i]) ++i;
    loaded.warnings.push_back(absl::StrCat(
        "the nodes of ", file, " go by their ids, so ", Quoted(best->names[i]),
        " is ", Quoted(best->ids[i]),
        "; " + Spell("labels", "auto") + " uses their names, and " +
            Spell("labels", "id") + " keeps the ids"));
    return loaded;
  }
  if (best == candidates_.end()) {
    best = std::ranges::max_element(
        candidates_, {}, [](auto& each) { return each.names.size(); });
  }
  if (best->names.size() > 0) return Rename(*best, file, std::move(loaded));
  if (option_ == "auto") return loaded;
  FailOption(
      "labels",
      ": no node of " + file + " has the attribute " + Quoted(option_) +
          (others_.empty() ? ""
                           : "; they have " + absl::StrJoin(others_, ", ")));
}

std::string WithoutEntities(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  const std::string xml =
      "<a>" + absl::StrReplaceAll(std::string(text), {{"<", "&lt;"}}) + "</a>";
  pugi::xml_document document;
  document.load_buffer(xml.data(), xml.size(), pugi::parse_escapes,
                       pugi::encoding_utf8);
  return document.first_child().child_value();
}

}  // namespace lockstep::formats
