#include <string>
#include <vector>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <lockstep/bench/experiment/audit.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

std::string DescribeCase(const audit::PairTrial& failed) {
  const std::string graph =
      failed.side ? "the " + kSides[*failed.side] + " graph of a pair" : "";
  if (!failed.finding) {
    return "On " + graph + ": " + std::string(failed.error.message()) + "\n";
  }
  const audit::Finding& finding = *failed.finding;
  std::string text = absl::StrCat(
      "In round ", finding.round,
      finding.phase.empty() ? "" : ", phase " + Quoted(finding.phase),
      ", node ", finding.node, " ", finding.what, ".\n");
  if (failed.side) {
    text += "That is on " + graph + ".\n";
  } else if (finding.cause == audit::Cause::kUnrepeatable) {
    text += "The two graphs are the same.\n";
  } else if (failed.pair.connected) {
    text +=
        "Both graphs are connected, and until then the node has received the "
        "same\nmessages on both.\n";
  } else if (const uint64_t hops = failed.pair.distances[finding.node];
             hops == audit::kApart) {
    text += "The two graphs do not differ in its component.\n";
  } else {
    text += "The nearest difference between the graphs is " +
            Counted(hops, "hop") + " away from it.\n";
  }
  return text + "Likely cause: " + std::string(Explanation(finding.cause)) +
         "\n";
}

// The verdict on an algorithm in which no fault was found. It claims a pass
// only for the phases that were compared.
std::string DescribePass(const audit::AuditOptions& options,
                         const audit::Report& report) {
  std::vector<std::string> unchecked;
  for (const std::string& phase : report.sending_phases) {
    if (!report.timed_phases.contains(phase))
      unchecked.push_back(Quoted(phase));
  }
  const size_t checked = report.timed_phases.size();
  const std::string effort = absl::StrCat(
      ": ", Counted(options.pairs + report.connected_pairs, "pair"),
      " of graphs, ", Counted(report.messages, "message"), ".\n");
  if (checked == 0 && !unchecked.empty()) {
    return absl::StrCat(" was not checked by the audit", effort,
                        "No message was compared between two different "
                        "graphs. Raise ",
                        Spell("pairs"), " or ", Spell("nodes"), ".\n");
  }
  if (unchecked.empty()) return " passed the audit" + effort;
  return absl::StrCat(
      " passed the audit in only ", checked, " of the ",
      report.sending_phases.size(), " phases that sent", effort,
      "The timing of these was not checked, since only nodes that might know "
      "of the\ndifference between the graphs sent in them. More ",
      Spell("pairs"), " may reach them.\n  ", absl::StrJoin(unchecked, "\n  "),
      "\n");
}

std::string AuditVerdict(const Algorithm& algorithm,
                         const audit::AuditOptions& options,
                         const audit::Report& report) {
  std::string text = Printable(algorithm.name);
  if (report.failed) {
    const absl::Status& error = report.failed->error;
    if (absl::IsInvalidArgument(error)) throw Failure(error);
    return text +
           (absl::IsResourceExhausted(error) ? " could not be audited.\n"
                                             : " failed the audit.\n") +
           DescribeCase(*report.failed);
  }
  text += DescribePass(options, report);
  if (report.only_stable) {
    text +=
        "Its `rounds` is the time until the outputs are stable: a run can "
        "end before\na node knows that its output is final. See "
        "node.ConfirmOutput().\n";
  }
  if (report.connected_pairs != 0) {
    text +=
        "Its components keep time by themselves after some point. From there "
        "on, its\ntiming was compared on " +
        Counted(report.connected_pairs, "pair") + " of connected graphs.\n";
  }
  return text;
}

}  // namespace

AuditOutcome Audit(const Request& request,
                   std::function<void(uint64_t pair)> on_pair) {
  const audit::AuditOptions options = {request.run, request.pairs,
                                       request.nodes, std::move(on_pair)};
  audit::Report report;
  WithinLimits(request,
               [&] { report = audit::Audit(*request.algorithm, options); });
  return {AuditVerdict(*request.algorithm, options, report),
          report.failed || !report.timed_phases.empty() ||
              report.sending_phases.empty(),
          std::move(report.failed)};
}

}  // namespace lockstep::experiment
