#pragma once

#include <string>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

// Reads one label a line from a file, or from standard input if `path` is "-".
// Blank lines, comments and repeats are allowed. An unknown label is an error
// that names the file and the line.
absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels);

}  // namespace lockstep
