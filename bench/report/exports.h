// Results in the formats of other tools.
#pragma once

#include <span>
#include <string>

#include <lockstep/bench/report/cases.h>

namespace lockstep::report {

using Metrics = std::span<const Metric>;

// These two give the median of a case's repeats. No case may have failed.
std::string GithubActionJson(std::span<const Case> cases, Metrics metrics);
std::string BencherJson(std::span<const Case> cases, Metrics metrics);

// A table with a row for each algorithm and graph, which gives the mean over
// the seeds and its 95% confidence interval. No case may have failed.
std::string Latex(std::span<const Case> cases, Metrics metrics);

// A row for each run, failed ones too.
std::string Csv(std::span<const Record> runs, Metrics metrics);

}  // namespace lockstep::report
