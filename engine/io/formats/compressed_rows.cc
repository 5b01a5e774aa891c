#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/io/formats/compressed_rows.h>

namespace lockstep::formats {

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
