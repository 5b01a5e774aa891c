#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/packing/workbook.h>

namespace lockstep {
namespace {

bool IsMissing(const std::string& path) {
  std::error_code ignored;
  return path != "-" && std::filesystem::status(path, ignored).type() ==
                            std::filesystem::file_type::not_found;
}

void CheckOptionsApply(const formats::Format& format,
                       const LoadOptions& options, const std::string& file) {
  const auto check = [&](bool given, unsigned takes, std::string_view option,
                         const char* use) {
    if (!given || (format.takes & takes) != 0) return;
    FailOption(option, use + (", but " + file) + " is in the format " +
                           std::string(format.name));
  };
  check(!options.columns.empty(), formats::kColumns, "columns",
        " is for edge lists");
  check(options.bipartite, formats::kBipartite, "bipartite",
        " is for edge lists and dense matrices");
  check(!options.labels.empty() && options.labels != "auto" &&
            options.labels != "id",
        formats::kLabels, "labels",
        " is for GML, GraphML, GEXF, JSON and Pajek");
  check(
      !options.weights.empty(), formats::kWeights | formats::kNamedWeights,
      "weights",
      " is read from edge lists, dense matrices, Matrix Market, METIS, DIMACS, "
      "Pajek, GML, GraphML, GEXF and JSON");
  check(!options.weights.empty() && options.weights != "auto",
        formats::kNamedWeights, "weights",
        " other than auto names a column or an attribute");
}

struct WeightDraw {
  uint64_t least;
  uint64_t most;
  uint64_t seed;
};

// "random:1..100,seed=7". Unset if `text` asks for a file's weights.
std::optional<WeightDraw> ParseWeightDraw(std::string_view text) {
  constexpr std::string_view kStart = "random:";
  constexpr std::string_view kSeed = ",seed=";
  if (!text.starts_with(kStart)) return std::nullopt;
  std::string_view range = text.substr(kStart.size());
  std::optional<uint64_t> seed = 1;
  if (const size_t at = range.find(kSeed); at != std::string_view::npos) {
    seed = ParseWholeNumber(range.substr(at + kSeed.size()));
    range = range.substr(0, at);
  }
  const size_t dots = std::min(range.find(".."), range.size());
  const auto least = ParseWholeNumber(range.substr(0, dots));
  const auto most =
      ParseWholeNumber(range.substr(std::min(dots + 2, range.size())));
  if (!seed || !least || !most || *least > *most ||
      static_cast<double>(*most) >= kExactReals) {
    FailOption("weights",
               " must be random:A..B[,seed=S], with whole numbers A <= B < "
               "2^53, not " +
                   Quoted(text));
  }
  return WeightDraw{*least, *most, *seed};
}

// Calls load(options), and draws the weights if they are not to be read.
template <class Load>
LoadedGraph WithWeights(const LoadOptions& options, const Load& load) {
  const auto draw = ParseWeightDraw(options.weights);
  if (!draw) return load(options);
  LoadOptions plain = options;
  plain.weights.clear();
  LoadedGraph loaded = load(plain);
  loaded.weights =
      RandomWeights(loaded.graph, draw->least, draw->most, draw->seed);
  return loaded;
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
  if (input.source().is_sheet()) {
    const std::string_view mark = packing::kUncalculated;
    for (const std::string& label :
         {std::string(mark), SideLabel(0, mark), SideLabel(1, mark)}) {
      if (!loaded.graph.labels().Find(label)) continue;
      FailInput(input.name() +
                " has a formula without its value, which was never calculated, "
                "where a label should be; open the workbook and save it again");
    }
  }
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
    return WithWeights(options, [&](const LoadOptions& own) -> LoadedGraph {
      if (!IsMissing(source)) return ReadGraph(OpenSource(source), own);
      if (!IsGeneratorSpec(source)) {
        FailInput("there is no file or generator " + Quoted(source) +
                  SuggestGenerator(source));
      }
      if (!own.weights.empty()) {
        FailInput("weights",
                  "a generator has no weights to read; draw them, as with " +
                      Spell("weights", "random:1..100"));
      }
      return {Require(Generate(source)), "generator"};
    });
  });
}

absl::StatusOr<LoadedGraph> LoadGraphFromBytes(const std::string& name,
                                               std::string bytes,
                                               const LoadOptions& options) {
  return Guarded([&]() -> absl::StatusOr<LoadedGraph> {
    return WithWeights(options, [&](const LoadOptions& own) {
      return ReadGraph(MemorySource(name, std::move(bytes)), own);
    });
  });
}

}  // namespace lockstep
