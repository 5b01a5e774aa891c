// How a command describes its command line, and reads back what was typed.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::cli {

enum class Exit { kSuccess = 0, kWrong = 1, kUsage = 2, kLimit = 3 };

struct Option {
  std::string name;   // "GRAPH" for a positional, else "-o" or "--seed".
  std::string value;  // What the help calls its value. Empty for a flag.
  std::string help;
  bool required = false;            // A positional always is.
  std::string heading = "Options";  // Empty to leave it out of the help.
  std::string alias;
  bool repeatable = false;
  std::vector<std::string> choices;  // For a shell to offer.
};

// The name that bench/experiment knows an option by: "seed" for "--seed".
std::string PlainName(std::string_view option);

// -o FILE.
Option OutputOption(std::string help, bool required = false);

struct Syntax {
  std::vector<Option> options;
  std::string footer;

  bool Has(const std::string& name) const;
};

// What was typed, by option name. A flag is "true" or "false". A value that is
// not of the kind asked for is an input Failure that names the option.
class Invocation {
 public:
  using Texts = std::multimap<std::string, std::string, std::less<>>;

  explicit Invocation(Texts texts) : texts_(std::move(texts)) {}

  const Texts& texts() const { return texts_; }
  // Every value of a repeatable option, in order.
  std::vector<std::string> All(std::string_view name) const;

  std::optional<std::string> Find(std::string_view name) const;
  // Empty if the option was not given.
  std::string Text(std::string_view name) const;
  bool Flag(std::string_view name) const;
  std::optional<uint64_t> Number(std::string_view name) const;
  // The position of the value among `choices`; 0 if it was not given.
  size_t Choice(std::string_view name,
                std::span<const std::string_view> choices) const;
  // The files that the options name, for experiment::CheckPaths.
  std::vector<experiment::NamedPath> Paths(
      const std::vector<std::string>& names) const;

 private:
  Texts texts_;
};

// The command line after the command's name.
using Words = std::span<const std::string>;

struct Command {
  std::string_view name;
  std::string_view summary;
  // May look at the words, to fit the options to an algorithm named there.
  Syntax (*syntax)(Words);
  // Throws a Failure for any error that it has not reported itself.
  Exit (*run)(const Invocation&);
};

}  // namespace lockstep::cli
