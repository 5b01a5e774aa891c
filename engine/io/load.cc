#include <filesystem>
#include <utility>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/open_text.h>

namespace lockstep {
namespace {

bool IsMissing(const std::string& path) {
  std::error_code ignored;
  return path != "-" && std::filesystem::status(path, ignored).type() ==
                            std::filesystem::file_type::not_found;
}

void CheckOptionsApply(const formats::Format& format,
                       const LoadOptions& options, const std::string& file) {
  const auto check = [&](bool given, formats::Takes option, const char* use) {
    if (!given || (format.takes & option) != 0) return;
    FailInput(use + (", but " + file) + " is in the format " +
              std::string(format.name));
  };
  check(!options.columns.empty(), formats::kColumns,
        "--columns is for edge lists");
  check(options.bipartite, formats::kBipartite,
        "--bipartite is for edge lists and dense matrices");
  check(!options.labels.empty() && options.labels != "auto" &&
            options.labels != "id",
        formats::kLabels, "--labels is for GML, GraphML, GEXF and Pajek");
}

LoadedGraph ReadGraph(std::unique_ptr<ByteSource> bytes, LoadOptions options) {
  TextInput input(OpenText(std::move(bytes)));
  if (!options.format.empty())
    options.format = formats::ReadableFormat(options.format).name;
  // A workbook has become a table by now, whose content says the rest.
  if (options.format == "xlsx") {
    if (!input.source().is_sheet())
      FailInput(input.name() + " is not an Excel workbook");
    options.format.clear();
  }
  const formats::Format& format = options.format.empty()
                                      ? formats::Detect(input, options)
                                      : formats::ReadableFormat(options.format);
  CheckOptionsApply(format, options, input.name());
  LoadedGraph loaded = format.read(input, options);
  const auto warnings = input.source().warnings();
  loaded.warnings.insert(loaded.warnings.begin(), warnings.begin(),
                         warnings.end());
  return loaded;
}

}  // namespace

std::vector<FormatInfo> Formats() {
  std::vector<FormatInfo> infos;
  for (const formats::Format& format : formats::AllFormats()) {
    if (format.read == nullptr && format.write == nullptr) continue;
    infos.push_back({format.name, format.summary, format.read != nullptr,
                     format.write != nullptr});
  }
  return infos;
}

absl::StatusOr<LoadedGraph> LoadGraph(const std::string& source,
                                      const LoadOptions& options) {
  return Guarded([&]() -> absl::StatusOr<LoadedGraph> {
    if (!options.format.empty()) formats::ReadableFormat(options.format);
    if (!IsMissing(source)) return ReadGraph(OpenSource(source), options);
    if (!IsGeneratorSpec(source)) {
      FailInput("there is no file or generator " + Quoted(source) +
                SuggestGenerator(source));
    }
    return LoadedGraph{Require(Generate(source)), "generator"};
  });
}

absl::StatusOr<LoadedGraph> LoadGraphFromBytes(const std::string& name,
                                               std::string bytes,
                                               const LoadOptions& options) {
  return Guarded([&]() -> absl::StatusOr<LoadedGraph> {
    return ReadGraph(MemorySource(name, std::move(bytes)), options);
  });
}

}  // namespace lockstep
