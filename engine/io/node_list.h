#pragma once

#include <string>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

// Reads one label a line from a file, or from standard input if `path` is "-".
// Blank lines, comments and repeats are allowed, and so is a table with the
// labels in one of its columns. An unknown label is an error that names the
// file and the line. A mask of 0 and 1 is refused.
absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels);

}  // namespace lockstep
