// Writing graphs and results under the graph's own labels, quoted where needed
// so that they read back the same. A label that could not is refused: one that
// is empty or holds a control character. The caller commits the file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <absl/status/status.h>
#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/io/text/output_file.h>
#include <lockstep/engine/plugin/output.h>

namespace lockstep {

// `format` is from Formats(), or empty to go by the file's extension. Returns
// warnings about what the format loses, such as isolated nodes.
absl::StatusOr<std::vector<std::string>> WriteGraph(const Graph& graph,
                                                    std::string_view format,
                                                    OutputFile& file);

// A set as one label a line, and edges as two. Any other output as
// `label<TAB>value...` lines with no header, where a node is its label and no
// value is an empty cell.
absl::Status WriteOutput(const Output& output, const Labels& labels,
                         OutputFile& file);

// What to tell the user about writing `output` to `path`: that a spreadsheet
// would run some of its labels as formulas, if that is a .csv or .tsv file.
std::vector<std::string> OutputWarnings(const Output& output,
                                        const Labels& labels,
                                        const std::string& path);

}  // namespace lockstep
