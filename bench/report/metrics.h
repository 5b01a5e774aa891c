// The numbers of a record that can be exported and compared.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::report {

using experiment::Record;

// It holds every 64-bit count exactly, which a double does not.
using Number = long double;

struct Metric {
  enum class Kind {
    kExact,  // The same in every repeat: a count, or a figure of the result.
    kTime,
    kMemory,
    kInstructions,
  };

  std::string name;
  std::string unit;
  Kind kind;
  // Nothing if the record does not have it.
  std::function<std::optional<Number>(const Record&)> of;
};

// Those of a list such as "counts,seconds,colors". A name may be that of any
// figure in the `result` of the runs. Throws an input Failure if it is unknown,
// or if no run has what it names.
std::vector<Metric> SelectMetrics(std::string_view list,
                                  std::span<const Record> runs);

// The five counts of communication.
std::vector<Metric> Counts();

// The names of the numbers in the runs' `result`, in alphabetical order.
std::vector<std::string> FigureNames(std::span<const Record> runs);

// The same for `per_node` and `faults`, as paths such as "faults.lost".
std::vector<std::string> ObservedNames(std::span<const Record> runs);

// All digits of a whole number, or 15 of any other.
std::string NumberText(Number number);

}  // namespace lockstep::report
