// The weights that a reader meets, kept until it has built the graph.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/text_list.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep {

// Does nothing unless weights are wanted. A reader names all its edges' ends in
// one way: by index, or by label.
class WeightLog {
 public:
  explicit WeightLog(const LoadOptions& options = {})
      : option_(options.weights), whole_(options.whole_weights) {}

  bool wanted() const { return !option_.empty(); }

  // Says that the weights are cells of a table, with this separator.
  void set_separator(char separator) { numbers_.set_separator(separator); }

  // The weight that `text` stands for. If there is none, sets `problem`.
  std::optional<double> Parse(std::string_view text, std::string& problem);
  double Parse(const FileLine& place, std::string_view text);

  void Add(WeightedEdge edge) { edges_.push_back(edge); }
  void Add(std::string_view a, std::string_view b, double weight);

  // For formats with attributes: each of an edge's is offered, and then the
  // edge is added. "auto" takes `weight`, or else `value`.
  void Offer(std::string_view attribute, std::string_view text);
  void AddOffered(const FileLine& place, std::string_view a,
                  std::string_view b);

  // Takes over what another worker has read.
  void Merge(WeightLog&& other);

  // `from` says where the weights were, if no attribute has.
  LoadedGraph Apply(const std::string& file, LoadedGraph loaded,
                    std::string from = "values") &&;

 private:
  std::string option_;
  bool whole_;
  NumberReader numbers_;
  CountedVector<WeightedEdge> edges_;
  TextList ends_;  // If not empty, two labels for each of `edges_`.
  std::string attribute_;
  std::optional<std::string> offered_;
};

}  // namespace lockstep
