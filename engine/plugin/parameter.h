// An algorithm's parameters: how a plugin declares them and reads them back.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/plugin/figures.h>

namespace lockstep {

namespace internal {

struct RealBounds {
  std::optional<double> fallback;
  double least;
  double most;
};

}  // namespace internal

// Declare parameters as constexpr objects. A one-letter name becomes the option
// -k, any other --name.
struct NumberParameter {
  std::string_view name;
  std::string_view help;
  std::optional<uint64_t> fallback;  // Without one, it may be left unset.
  uint64_t least = 0;
  uint64_t most = std::numeric_limits<uint64_t>::max();
  // Set by a RealParameter, in place of the three above.
  std::optional<internal::RealBounds> real = std::nullopt;
};

// Off unless given.
struct FlagParameter {
  std::string_view name;
  std::string_view help;
};

// One of a few words. The first is the default.
struct ChoiceParameter {
  std::string_view name;
  std::string_view help;
  std::span<const std::string_view> choices;
  // Whether the default is recorded as null, even if it is given. A run's name
  // leaves out what is null, so an algorithm can gain such a parameter and keep
  // the names of its runs.
  bool default_is_null = false;
};

// A node, given by its label. It may be left unset.
struct NodeParameter {
  std::string_view name;
  std::string_view help;
  // Set by a TextParameter, whose text need be no label.
  bool any_text = false;
  std::optional<std::string_view> fallback = std::nullopt;
};

// Programs visit this, so it keeps these four types.
using Parameter = std::variant<NumberParameter, FlagParameter, ChoiceParameter,
                               NodeParameter>;

// A finite real number.
struct RealParameter {
  std::string_view name;
  std::string_view help;
  std::optional<double> fallback = std::nullopt;
  double least = std::numeric_limits<double>::lowest();
  double most = std::numeric_limits<double>::max();

  // NOLINTNEXTLINE(google-explicit-constructor): it is listed among them.
  constexpr operator Parameter() const {
    return NumberParameter{.name = name,
                           .help = help,
                           .fallback = std::nullopt,
                           .real = internal::RealBounds{fallback, least, most}};
  }
};

// Any text.
struct TextParameter {
  std::string_view name;
  std::string_view help;
  std::optional<std::string_view> fallback = std::nullopt;

  // NOLINTNEXTLINE(google-explicit-constructor): it is listed among them.
  constexpr operator Parameter() const {
    return NodeParameter{name, help, true, fallback};
  }
};

std::string_view NameOf(const Parameter& parameter);
std::string_view HelpOf(const Parameter& parameter);
// The value that the parameter has when it is not given.
Value DefaultOf(const Parameter& parameter);
// As the command line spells it. In a message, call Spell instead.
std::string OptionName(std::string_view parameter_name);

// The parameter of every algorithm that works on G^k.
inline constexpr NumberParameter kPower = {
    .name = "k",
    .help = "the power of the graph: nodes within k hops are neighbours",
    .fallback = 1,
    .least = 1,
    .most = 1'000'000'000};

// The same, for algorithms whose simulation takes time in proportion to k.
inline constexpr NumberParameter kSmallPower = {kPower.name, kPower.help, 1, 1,
                                                100};

// Parameter names and values as typed. A flag is "true" or "false".
using ArgumentTexts = std::map<std::string, std::string, std::less<>>;

// A checked value for each of an algorithm's parameters.
class Arguments {
 public:
  // Throws an input Failure that names the option. k = 1 is accepted even if
  // `parameters` has no k, since it describes an algorithm on G itself. Labels
  // are looked up only if `labels` is given.
  Arguments(std::string_view algorithm, std::span<const Parameter> parameters,
            const ArgumentTexts& texts, const Labels* labels);

  // The number, which must have a fallback or be set.
  uint64_t Get(const NumberParameter& parameter) const;
  std::optional<uint64_t> Find(const NumberParameter& parameter) const;
  bool Get(const FlagParameter& parameter) const;
  std::string_view Get(const ChoiceParameter& parameter) const;
  std::optional<NodeIndex> Find(const NodeParameter& parameter) const;
  double Get(const RealParameter& parameter) const;
  std::optional<double> Find(const RealParameter& parameter) const;
  std::string_view Get(const TextParameter& parameter) const;
  std::optional<std::string_view> Find(const TextParameter& parameter) const;

  // Every parameter, defaults included. A node appears as its label.
  const Figures& values() const { return values_; }

 private:
  const Value& Declared(std::string_view name) const;

  Figures values_;
  const Labels* labels_;
};

}  // namespace lockstep
