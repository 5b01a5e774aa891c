#include <algorithm>
#include <filesystem>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/open_text.h>

namespace lockstep::experiment {

std::string GraphKey(const Request& request) {
  const LoadOptions& reading = request.reading;
  return request.source + '\0' + reading.format + '\0' + reading.columns +
         '\0' + reading.labels + (reading.bipartite ? '1' : '0') + '\0' +
         reading.weights + (reading.whole_weights ? '1' : '0');
}

std::string LoadingKey(const Request& request) {
  // Two algorithms may read one input as different kinds of number.
  const std::string reader = request.input ? request.algorithm->name : "";
  return GraphKey(request) + '\0' + reader + '\0' +
         request.subset.value_or("") + '\0' + request.input.value_or("") +
         '\0' + request.ids.value_or("") + '\0' +
         absl::StrCat(request.run.threads, " ", request.max_memory);
}

std::vector<std::string> InputPaths(const Request& request) {
  std::vector<std::string> paths = {request.source};
  for (const auto& path : {request.subset, request.input, request.ids}) {
    if (path) paths.push_back(*path);
  }
  return paths;
}

bool IsReadOnce(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_fifo(path, ignored);
}

HeldGraph Load(const Request& request) {
  const Stopwatch stopwatch;
  HeldGraph held = {request.source};
  WithinLimits(request, [&] {
    held.loaded = Require(LoadGraph(request.source, request.reading));
  });
  held.load_seconds = stopwatch.seconds();
  return held;
}

NodeSet LoadSubset(const std::string& path, const Graph& graph,
                   std::vector<std::string>& warnings) {
  NodeSet subset = Require(ReadNodeSet(path, graph.labels()));
  if (subset.Empty())
    warnings.push_back("the subset " + Quoted(path) + " is empty");
  return subset;
}

const HeldGraph& InputCache::GraphOf(const Request& request, const Warn& warn) {
  const bool other_limits = absl::IsResourceExhausted(graph_.status()) &&
                            loading_key_ != LoadingKey(request) &&
                            !IsReadOnce(request.source);
  if (graph_key_ != GraphKey(request) || other_limits) {
    *this = {};  // This frees the last graph first.
    graph_key_ = GraphKey(request);
    loading_key_ = LoadingKey(request);
    graph_ =
        Guarded([&]() -> absl::StatusOr<HeldGraph> { return Load(request); });
    if (graph_.ok()) std::ranges::for_each(graph_->loaded.warnings, warn);
  }
  Require(graph_.status());
  return *graph_;
}

NodeSet InputCache::SubsetOf(const std::string& path, const Graph& graph,
                             std::vector<std::string>& warnings,
                             const Warn& warn) {
  const bool fresh = !subsets_.contains(path);
  Subset& subset = subsets_[path];
  if (fresh) {
    subset.nodes = Guarded([&]() -> absl::StatusOr<NodeSet> {
      return LoadSubset(path, graph, subset.warnings);
    });
    std::ranges::for_each(subset.warnings, warn);
  }
  std::ranges::copy(subset.warnings, std::back_inserter(warnings));
  return Require(subset.nodes);
}

std::vector<InputValues> InputCache::TableOf(
    const std::string& path, const Graph& graph,
    std::span<const InputColumn> columns, std::vector<std::string>& warnings,
    const Warn& warn) {
  const auto [text, fresh] = tables_.try_emplace(path);
  if (fresh) {
    text->second = Guarded(
        [&]() -> absl::StatusOr<std::string> { return ReadText(path); });
  }
  Require(text->second.status());
  NodeTable table =
      Require(ParseNodeTable(path, *text->second, graph.labels(), columns));
  if (fresh) std::ranges::for_each(table.warnings, warn);
  std::ranges::copy(table.warnings, std::back_inserter(warnings));
  return std::move(table.columns);
}

}  // namespace lockstep::experiment
