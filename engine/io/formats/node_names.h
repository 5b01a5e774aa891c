#pragma once

#include <initializer_list>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/graph/text_list.h>
#include <lockstep/engine/io/edges/loaded_graph.h>

namespace lockstep::formats {

// The names that a file keeps apart from its nodes' ids, for --labels.
class NodeNames {
 public:
  // `usual` are the attributes that "auto" tries in turn, in lower case.
  NodeNames(const LoadOptions& options,
            std::initializer_list<const char*> usual);

  // Whether Add would have a use for it.
  bool Wants(std::string_view attribute) const;
  // Offers any attribute of a node. An empty value is none.
  void Add(std::string_view id, std::string_view attribute,
           std::string_view value);

  // The graph under its names if they were asked for, and refuses those that
  // would merge nodes. Otherwise warns if there are names that could be used.
  LoadedGraph Apply(const std::string& file, LoadedGraph loaded) const;

 private:
  struct Candidate {
    std::string attribute;
    TextList ids;
    TextList names;
    bool differs = false;  // Whether some name is not its node's id.
  };

  static bool NamesEachOnce(const Candidate& candidate, const Graph& graph);
  static LoadedGraph Rename(const Candidate& candidate, const std::string& file,
                            LoadedGraph loaded);

  std::string option_;
  std::vector<Candidate> candidates_;
  std::set<std::string> others_;  // A few attributes, to list in an error.
};

// Turns &amp; and &#233; into their characters, as in GML and Pajek.
std::string WithoutEntities(std::string_view text);

}  // namespace lockstep::formats
