#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/io/edges/loaded_graph.h>

namespace lockstep {

struct FormatInfo {
  std::string_view name;
  std::string_view summary;
  bool readable;
  bool writable;
};

std::vector<FormatInfo> Formats();

// `source` is a path, "-" for standard input, or a generator spec. A file that
// exists wins over a spec of the same name.
absl::StatusOr<LoadedGraph> LoadGraph(const std::string& source,
                                      const LoadOptions& options = {});

// The same for the bytes of a file. Its name gives the extension.
absl::StatusOr<LoadedGraph> LoadGraphFromBytes(const std::string& name,
                                               std::string bytes,
                                               const LoadOptions& options = {});

}  // namespace lockstep
