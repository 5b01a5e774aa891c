// Everything in this folder starts from records. cases.h groups the repeats of
// a run, and metrics.h picks numbers from them. exports.h writes those for
// other tools, and timing.h judges a change in time. This header makes the
// report, from page.html and its scripts: charts.js draws, saving.js saves,
// page.js chooses what to show, and study.js runs the user's own sections.
#pragma once

#include <span>
#include <string>

#include <lockstep/bench/report/cases.h>

namespace lockstep::report {

// A script that adds sections to the report; see study.js.
struct Study {
  std::string name;
  std::string script;
};

// The report: one HTML page that loads nothing else. It lists `runs` and draws
// their `cases`. `files` are the names of the files that they came from.
std::string Page(std::span<const Record> runs, std::span<const Case> cases,
                 std::span<const std::string> files,
                 std::span<const std::string> warnings,
                 std::span<const Study> studies = {});

}  // namespace lockstep::report
