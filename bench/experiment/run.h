// One run, from a request to its record. The command line, sweeps, the suite
// and Python all call Run, and differ only in how they make the request and
// show the outcome. Nothing in this folder reads argv or prints.
//
// The subfolders build on each other in this order. request/ has the typed
// request, and the table of options that fills it in. records/ has the record,
// with its writer, its reader and its summary. pictures/ draws a run, and
// files/ writes everything that a run can write. sweeps/ turns lists of options
// into many requests. system/ starts other programs and reads the clocks.
#pragma once

#include <functional>
#include <string>

#include <absl/status/status.h>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/record.h>
#include <lockstep/bench/experiment/request/request.h>

namespace lockstep::experiment {

enum class Stage { kLoading, kPlacing, kRunning, kVerifying, kWriting };

// How much of the record to fill in. Each step costs some time.
enum class Detail {
  kCounts,   // The costs, the result and the wall times.
  kSummary,  // Also the options, the graph and the memory, for Summary.
  kRecord,   // Also the fingerprints, processor times and context: everything.
};

// What a front end needs of a run, apart from what its user asked for.
struct Caller {
  Detail detail = Detail::kRecord;
  // Whether the process is somebody else's. Its peak of resident memory then
  // says nothing, and the record has the graph's bytes plus the most that the
  // engine allocated during the run.
  bool in_host = false;
  std::function<void(Stage)> on_stage = [](Stage) {};
  Warn on_warning = [](const std::string&) {};
  InputCache* cache = nullptr;  // To share inputs with earlier runs.
};

struct Outcome {
  // Not OK if the run stopped early. The record then says what was asked for,
  // and has the message as its `error`. A wrong answer is OK here, and is a
  // record whose `verified` is false.
  absl::Status status;
  Record record;
  Output output;
};

// Reads the inputs, runs and verifies the algorithm, and writes the files.
Outcome Run(Request request, const Caller& caller);

// Only reads the inputs, and describes them in the record.
Outcome Inspect(Request request, const Caller& caller);

// The record of a run that has not started.
Record StartRecord(const Request& request);

}  // namespace lockstep::experiment
