// The functions of <lockstep/c.h>; see arguments.h.
#include <algorithm>
#include <exception>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/algorithms/c/arguments.h>
#include <lockstep/c.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/lockstep.h>

namespace lockstep::c {
namespace {

// What all functions take.
template <class Index>
struct Call {
  Index nodes;
  const Index* offsets;
  const Index* targets;
  const int64_t* options;
  lockstep_report* report;
};

lockstep_report ReportOf(size_t count, const Costs& costs) {
  return {static_cast<int64_t>(count), costs.rounds, costs.active_rounds,
          costs.messages, costs.bits};
}

// Writes an entry for each node. One that `values` lacks, or that is kNoNode,
// becomes base - 1.
template <class Index>
void WriteOut(const std::vector<uint32_t>& values, const Graph& graph,
              int64_t base, Index* out) {
  static_assert(NodeColors::kNone == kNoNode);
  for (size_t i = 0; i < graph.nodes(); ++i) {
    const bool none = i >= values.size() || values[i] == kNoNode;
    out[i] = static_cast<Index>(none ? base - 1 : base + values[i]);
  }
}

void RequireRoom(const Graph& graph, const void* out, const char* name) {
  if (out == nullptr && graph.nodes() != 0) {
    FailInput(std::string(name) + " is NULL");
  }
}

// Calls body(graph, settings), which returns the report. No exception leaves.
template <class Index, class Body>
int Answer(const Call<Index>& call, const Body& body) {
  lockstep_report report = {};
  lockstep_status status = LOCKSTEP_OK;
  const auto fail = [&](lockstep_status kind, std::string_view text) {
    status = kind;
    text.copy(report.error, sizeof(report.error) - 1);
  };
  try {
    Settings settings = SettingsOf(call.options);
    WithThreads(settings.run.threads, [&] {
      report =
          body(GraphOf(call.nodes, call.offsets, call.targets, settings.base),
               settings);
    });
  } catch (const Failure& failure) {
    fail(absl::IsInvalidArgument(failure.status()) ? LOCKSTEP_ERROR_INPUT
         : absl::IsResourceExhausted(failure.status())
             ? LOCKSTEP_ERROR_LIMIT
             : LOCKSTEP_ERROR_INTERNAL,
         failure.what());
  } catch (const std::bad_alloc&) {
    fail(LOCKSTEP_ERROR_LIMIT, "out of memory");
  } catch (const std::exception& error) {
    fail(LOCKSTEP_ERROR_INTERNAL, error.what());
  }
  if (call.report != nullptr) *call.report = report;
  return status;
}

template <class Index>
int AnswerMis(const Call<Index>& call, const int8_t* subset, Index* members) {
  return Answer(call, [&](const Graph& graph, Settings& settings) {
    RequireRoom(graph, members, "members");
    settings.run.subset = FlaggedNodes(graph, subset);
    const SetResult set =
        Require(MaximalIndependentSet(graph, settings.k, settings.run));
    WriteOut(set.members, graph, settings.base, members);
    return ReportOf(set.members.size(), set.costs);
  });
}

Aggregation ClustersOf(const Graph& graph, const Settings& settings,
                       const double* scores, const int8_t* left_out) {
  const auto order = ScoresOf(graph, scores, settings.base);
  const auto out = FlaggedNodes(graph, left_out);
  const RunOptions run = out ? LeavingOut(*out, settings.run) : settings.run;
  if (!settings.compact) {
    return Require(order ? Aggregate(graph, settings.k, *order, run)
                         : Aggregate(graph, settings.k, run));
  }
  if (settings.k != 2) {
    FailInput("LOCKSTEP_OPTION_COMPACT needs LOCKSTEP_OPTION_K to be 2");
  }
  return Require(order ? CompactAggregate(graph, *order, run)
                       : CompactAggregate(graph, run));
}

template <class Index>
int AnswerAggregate(const Call<Index>& call, const double* scores,
                    const int8_t* left_out, Index* clusters, Index* members) {
  return Answer(call, [&](const Graph& graph, const Settings& settings) {
    RequireRoom(graph, clusters, "clusters");
    const Aggregation found = ClustersOf(graph, settings, scores, left_out);
    WriteOut(Require(ClusterNumbers(graph, found)), graph, settings.base,
             clusters);
    if (members != nullptr) {
      WriteOut(found.members, graph, settings.base, members);
    }
    return ReportOf(found.members.size(), found.costs);
  });
}

template <class Index>
int AnswerColor(const Call<Index>& call, const double* scores,
                const int8_t* subset, Index* colors) {
  return Answer(call, [&](const Graph& graph, Settings& settings) {
    RequireRoom(graph, colors, "colors");
    settings.run.subset = FlaggedNodes(graph, subset);
    const auto order = ScoresOf(graph, scores, settings.base);
    const NodeColors found =
        Require(order ? Color(graph, settings.k, *order, settings.run)
                      : Color(graph, settings.k, settings.run));
    WriteOut(found.color_of, graph, settings.base, colors);
    return ReportOf(found.count, found.costs);
  });
}

}  // namespace
}  // namespace lockstep::c

using lockstep::c::AnswerAggregate;
using lockstep::c::AnswerColor;
using lockstep::c::AnswerMis;

void lockstep_default_options(int64_t* options) {
  if (options == nullptr) return;
  std::fill_n(options, LOCKSTEP_OPTIONS, 0);
  options[LOCKSTEP_OPTION_K] = 2;
  options[LOCKSTEP_OPTION_SEED] = 1;
  options[LOCKSTEP_OPTION_VERIFY] = 1;
}

int lockstep_mis32(int32_t nodes, const int32_t* offsets,
                   const int32_t* targets, const int64_t* options,
                   const int8_t* subset, int32_t* members,
                   lockstep_report* report) {
  return AnswerMis<int32_t>({nodes, offsets, targets, options, report}, subset,
                            members);
}

int lockstep_mis64(int64_t nodes, const int64_t* offsets,
                   const int64_t* targets, const int64_t* options,
                   const int8_t* subset, int64_t* members,
                   lockstep_report* report) {
  return AnswerMis<int64_t>({nodes, offsets, targets, options, report}, subset,
                            members);
}

int lockstep_aggregate32(int32_t nodes, const int32_t* offsets,
                         const int32_t* targets, const int64_t* options,
                         const double* scores, const int8_t* left_out,
                         int32_t* clusters, int32_t* members,
                         lockstep_report* report) {
  return AnswerAggregate<int32_t>({nodes, offsets, targets, options, report},
                                  scores, left_out, clusters, members);
}

int lockstep_aggregate64(int64_t nodes, const int64_t* offsets,
                         const int64_t* targets, const int64_t* options,
                         const double* scores, const int8_t* left_out,
                         int64_t* clusters, int64_t* members,
                         lockstep_report* report) {
  return AnswerAggregate<int64_t>({nodes, offsets, targets, options, report},
                                  scores, left_out, clusters, members);
}

int lockstep_color32(int32_t nodes, const int32_t* offsets,
                     const int32_t* targets, const int64_t* options,
                     const double* scores, const int8_t* subset,
                     int32_t* colors, lockstep_report* report) {
  return AnswerColor<int32_t>({nodes, offsets, targets, options, report},
                              scores, subset, colors);
}

int lockstep_color64(int64_t nodes, const int64_t* offsets,
                     const int64_t* targets, const int64_t* options,
                     const double* scores, const int8_t* subset,
                     int64_t* colors, lockstep_report* report) {
  return AnswerColor<int64_t>({nodes, offsets, targets, options, report},
                              scores, subset, colors);
}
