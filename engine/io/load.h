#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

struct FormatInfo {
  std::string_view name;
  std::string_view summary;
};

// The file formats that LoadGraph reads.
std::span<const FormatInfo> Formats();

struct LoadOptions {
  std::string format;  // A name from Formats(), or empty to go by the content.
};

struct LoadedGraph {
  Graph graph;
  std::string format;  // A name from Formats(), or "generator".
  uint64_t dropped_loops = 0;
  uint64_t dropped_repeats = 0;  // An edge's reverse is a repeat too.
  std::vector<std::string> warnings;
};

// `source` is a path, "-" for standard input, or a generator spec. A file that
// exists wins over a spec of the same name.
absl::StatusOr<LoadedGraph> LoadGraph(const std::string& source,
                                      const LoadOptions& options = {});

}  // namespace lockstep
