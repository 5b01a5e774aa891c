// The table of --input: a row `label value...` for each node.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/plugin/input.h>

namespace lockstep {

struct NodeTable {
  std::vector<InputValues> columns;  // As RunOptions takes them.
  std::vector<std::string> warnings;
};

// Reads a file, or standard input if `path` is "-". The values are those under
// the columns' names if a header has them all, and else the first ones. An
// error names the file and the line.
absl::StatusOr<NodeTable> ReadNodeTable(const std::string& path,
                                        const Labels& labels,
                                        std::span<const InputColumn> columns);

// The same for the text of that file.
absl::StatusOr<NodeTable> ParseNodeTable(const std::string& path,
                                         std::string_view text,
                                         const Labels& labels,
                                         std::span<const InputColumn> columns);

}  // namespace lockstep
