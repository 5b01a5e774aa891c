// The options of a request, by name. Each is declared once, in options.cc. The
// command line's help, Python's keywords, a sweep's lists and keys, and the
// fields of a record all follow from that table.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/experiment/request/request.h>

namespace lockstep::experiment {

// Where an option can be given. These combine with |.
using Uses = unsigned;
inline constexpr Uses kForGraph = 1;  // Wherever a graph is loaded.
inline constexpr Uses kForRun = 2;    // In one run, and in a sweep.
inline constexpr Uses kForFiles = 4;  // In one run alone.
inline constexpr Uses kForAudit = 8;
inline constexpr Uses kForSweep = 16;  // In a sweep alone.

struct OptionInfo {
  std::string_view name;   // Such as "known-n".
  std::string_view value;  // What help calls its value. Empty for a flag.
  std::string_view help;
  Uses uses;
  void (*set)(Request&, const Given&);

  // Whether no plugin may have a parameter of this name. Only the options that
  // are as old as the plugin interface are reserved. Any other gives way to
  // such a parameter, so that no plugin stops working when we add an option.
  bool reserved = false;
  // Whether a sweep takes a list of values, such as 1,4..6.
  bool listed = false;
  // Whether it is part of a job's key, unless it is typed as `fallback`.
  bool keyed = false;
  std::string_view fallback = {};
  // If this is set and returns a value, the record and the run's name have that
  // value, under the option's name with _ for -.
  Value (*recorded)(const Request&) = nullptr;
  std::span<const std::string_view> choices = {};
  // Whether its value is a real number. `recorded` then returns its text.
  bool real = false;

  std::string field() const;
};

// Those that have one of `uses`, in the order of a job's key.
std::vector<const OptionInfo*> OptionsFor(Uses uses);
// Null if there is none of that name.
const OptionInfo* FindOption(std::string_view name, Uses uses);

bool HasParameter(const Algorithm& algorithm, std::string_view name);
// Throws an input Failure if the algorithm has a parameter of that name.
void Reserve(std::string_view name, const Algorithm& algorithm);

// Whether `source` will be taken for a generator, or else is missing.
bool IsNoFile(const std::string& source);

// The source, with the run's seed in place of a generator's "seed=run".
std::string SourceFor(const std::string& source, uint64_t seed);

// As the option "ids" takes it.
std::string IdOrderName(IdOrder order);

// Sorts what is `given` into options and the algorithm's parameters, and checks
// all that needs no graph, so that a mistake costs no loading time. Throws an
// input Failure. To load a graph and run nothing, pass no algorithm.
Request RequestOf(const Algorithm* algorithm, const Figures& given, Uses uses);

}  // namespace lockstep::experiment
