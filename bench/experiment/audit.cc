#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/audit.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

std::string DescribeCase(const audit::Case& failed) {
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

std::string AuditVerdict(const Algorithm& algorithm,
                         const audit::Options& options,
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
  text += " passed the audit: " + Counted(options.pairs, "pair") +
          " of graphs, " + Counted(report.messages, "message") + ".\n";
  if (report.only_stable) {
    text +=
        "Its `rounds` is the time until the outputs are stable: a run can "
        "end before\na node knows that its output is final. See "
        "node.ConfirmOutput().\n";
  }
  if (report.partly_untimed) {
    text +=
        "Its components keep time by themselves after some point. From there "
        "on, what\nthey send was compared, but not when.\n";
  }
  return text;
}

}  // namespace

AuditOutcome Audit(const Request& request,
                   std::function<void(uint64_t pair)> on_pair) {
  const audit::Options options = {request.run, request.pairs, request.nodes,
                                  std::move(on_pair)};
  audit::Report report;
  WithinLimits(request,
               [&] { report = audit::Audit(*request.algorithm, options); });
  return {AuditVerdict(*request.algorithm, options, report),
          std::move(report.failed)};
}

}  // namespace lockstep::experiment
