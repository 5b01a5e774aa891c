// Loading a graph from a file.
//
// The bytes go through the folders beside this header. packing/ removes
// compression, archives and encodings, and turns a workbook into a table. text/
// cuts the text into blocks of lines, and lines into fields. formats/ tells the
// format by its first block and reads it, leaving edge lists to tables/. edges/
// has what a reader returns, and collects its weights. The edges themselves go
// to the builders of engine/graph.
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
