// An edge list must look like one. These are the signs that it does not.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/tables/table.h>

namespace lockstep::tables {

struct Doubt {
  enum class Verdict {
    kRefuse,  // The rows are something else.
    kWarn,    // They may be.
    // They may be, unless the whole file has more edges than nodes.
    kWarnIfSparse,
  };

  Verdict verdict;
  std::string text;  // Names the file, what it seems to be, and what to do.
};

// The weightiest doubt that the columns of `heading` hold the ends of edges.
std::optional<Doubt> DoubtColumns(const Table& table, const Heading& heading,
                                  const std::string& file);

// Whether the two columns are a guess among several. Empty if not.
std::string DoubtEnds(const Table& table, const Heading& heading,
                      const std::string& file);

// Whether the first row may be a header or a title, though it is read as an
// edge. Empty if not.
std::string DoubtFirstRow(const Table& table, const Heading& heading,
                          const std::string& file);

// Whether the two columns may be different nodes with the same numbers.
std::string DoubtOneKind(const Table& table, const Heading& heading,
                         const std::string& file);

// Whether a cell stands between two ends, as in "a -> b".
bool IsArrow(std::string_view cell);

}  // namespace lockstep::tables
