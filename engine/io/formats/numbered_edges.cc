#include <numeric>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {

NumberedEdges::NumberedEdges(const FileLine& header, uint64_t nodes,
                             uint64_t first_label)
    : nodes_(static_cast<NodeIndex>(nodes)), first_label_(first_label) {
  if (nodes > kMaxNodes) {
    header.Fail(absl::StrCat("the header declares ", nodes,
                             " nodes, but the limit is ", kMaxNodes));
  }
}

NodeIndex NumberedEdges::Index(const FileLine& place, uint64_t label) const {
  if (label < first_label_ || label - first_label_ >= nodes_) {
    place.Fail(absl::StrCat("node ", label,
                            " is out of range: the header declares ", nodes_,
                            " nodes, numbered from ", first_label_));
  }
  return static_cast<NodeIndex>(label - first_label_);
}

Edge NumberedEdges::Read(Line& line) {
  const NodeIndex a = Index(line, line.Number("the edge's first endpoint"));
  const Edge edge = {a, Index(line, line.Number("the edge's second endpoint"))};
  Add(edge);
  return edge;
}

void NumberedEdges::Read(Line& line, WeightLog& weights) {
  const auto [a, b] = Read(line);
  if (weights.wanted()) weights.Add({a, b, weights.Parse(line, line.rest())});
}

void NumberedEdges::Expect(const FileLine& end, uint64_t declared,
                           const char* things) const {
  if (count_ == declared) return;
  end.Fail(absl::StrCat("the header declares ", declared, " ", things,
                        ", but the file has ", count_,
                        count_ < declared ? "; it may be cut short" : ""));
}

LoadedGraph NumberedEdges::Build(const char* format) && {
  RequireMemory(nodes_ * (kBuildBytesPerNode + sizeof(uint64_t)),
                absl::StrCat("a graph of ", nodes_, " nodes"));
  Labels labels(nodes_);
  if (first_label_ != 0) {
    Buffer<uint64_t> numbers(nodes_);
    std::iota(numbers.begin(), numbers.end(), first_label_);
    labels = Labels(std::move(numbers), 0);
  }
  EdgeChunks chunks;
  edges_.MoveTo(chunks);
  BuiltGraph built = BuildGraph(std::move(chunks), std::move(labels));
  return {std::move(built.graph), format, built.dropped_loops,
          built.dropped_repeats};
}

void RequireSquare(const FileLine& place, uint64_t rows, uint64_t columns) {
  if (rows == columns) return;
  place.Fail(absl::StrCat("the matrix is ", rows, " x ", columns,
                          ", but that of a graph is square"));
}

std::vector<std::string> RenumberingWarnings(const Labels& labels,
                                             const char* format) {
  for (NodeIndex node = 0; node < labels.size(); ++node) {
    if (labels.Text(node) == std::to_string(node + 1)) continue;
    return {absl::StrCat(format,
                         " cannot hold labels, so the nodes are numbered 1 to ",
                         labels.size(), " in the order of theirs")};
  }
  return {};
}

void CompressedRows::Add(const FileLine& place, uint64_t number) {
  if (!in_offsets()) {
    const NodeIndex neighbor = edges_.Index(place, number);
    while (node_ + 1 < header_.nodes && offsets_[node_ + 1] <= edges_.count())
      ++node_;
    return edges_.Add({node_, neighbor});
  }
  const uint64_t offset = number - header_.first;
  if (number < header_.first || offset > header_.arcs ||
      (offsets_.empty() ? offset != 0 : offset < offsets_.back()) ||
      (offsets_.size() == header_.nodes && offset != header_.arcs)) {
    place.Fail(absl::StrCat("the offset ", number,
                            " does not fit: offsets rise from ", header_.first,
                            " through the ", header_.arcs,
                            " entries that the header declares"));
  }
  offsets_.push_back(offset);
}

LoadedGraph CompressedRows::Build(const FileLine& end, const char* format) && {
  if (in_offsets())
    end.Fail("the file ends inside its offsets; it is cut short");
  edges_.Expect(end, header_.arcs, "entries");
  offsets_ = CountedVector<uint64_t>();
  return std::move(edges_).Build(format);
}

}  // namespace lockstep::formats
