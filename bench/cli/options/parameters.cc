#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::cli {
namespace {

// Whether the option gives way to a plugin's parameter of the same name.
bool GivesWay(const std::string& option) {
  const auto* info = experiment::FindOption(PlainName(option), ~0U);
  return option.starts_with('-') && info != nullptr && !info->reserved;
}

std::vector<Parameter> AllParameters() {
  // -k 1 is accepted by every algorithm.
  std::vector<Parameter> all = {kPower};
  for (const Algorithm* algorithm : Algorithms()) {
    all.insert(all.end(), algorithm->parameters.begin(),
               algorithm->parameters.end());
  }
  return all;
}

// The first word that names an algorithm and is not the value of one of the
// command's own options.
const Algorithm* NamedAlgorithm(Words words, const Syntax& own) {
  for (size_t i = 0; i < words.size(); ++i) {
    const auto algorithm = FindAlgorithm(words[i]);
    if (algorithm.ok()) return *algorithm;
    for (const Option& option : own.options) {
      if (option.value.empty()) continue;
      if (words[i] == option.name || words[i] == option.alias) {
        ++i;
        break;
      }
    }
  }
  return nullptr;
}

void AddOptions(const std::vector<Parameter>& parameters,
                const std::string& heading, Syntax& syntax) {
  for (const Parameter& parameter : parameters) {
    Option option = ParameterOption(parameter);
    option.heading = heading;
    if (!syntax.Has(option.name)) syntax.options.push_back(option);
  }
}

}  // namespace

Option ParameterOption(const Parameter& parameter) {
  Option option = {.name = OptionName(NameOf(parameter)),
                   .help = std::string(HelpOf(parameter))};
  if (std::holds_alternative<FlagParameter>(parameter)) return option;

  if (const auto* choice = std::get_if<ChoiceParameter>(&parameter)) {
    option.value =
        absl::StrJoin(std::vector<std::string>(choice->choices.begin(),
                                               choice->choices.end()),
                      "|");
  } else if (const auto* node = std::get_if<NodeParameter>(&parameter)) {
    option.value = node->any_text ? "TEXT" : "LABEL";
  } else {
    option.value.push_back(absl::ascii_toupper(NameOf(parameter).front()));
  }
  const Value fallback = DefaultOf(parameter);
  if (!std::holds_alternative<std::monostate>(fallback)) {
    option.help += " (default: " + experiment::Shown(fallback) + ")";
  }
  return option;
}

std::vector<std::string> Needs(const Algorithm& algorithm) {
  std::vector<std::string> lines;
  if (!algorithm.inputs.empty()) {
    lines.emplace_back(algorithm.inputs_optional
                           ? "--input FILE (optional): label"
                           : "--input FILE (required): label");
    for (const InputColumn& column : algorithm.inputs)
      lines.back().append(" ").append(column.name);
  }
  if (algorithm.weights != WeightKind::kNone) {
    lines.emplace_back(algorithm.weights == WeightKind::kWhole
                           ? "--weights W (required): whole numbers"
                           : "--weights W (required): real numbers");
  }
  return lines;
}

void AddParameterOptions(Words words, Syntax& syntax) {
  // The named one goes first: another may have a flag where it has a number.
  if (const Algorithm* named = NamedAlgorithm(words, syntax)) {
    std::erase_if(syntax.options, [&](const Option& option) {
      return GivesWay(option.name) &&
             experiment::HasParameter(*named, PlainName(option.name));
    });
    AddOptions(named->parameters, "Parameters of " + named->name, syntax);
    syntax.footer = named->name + ": " + named->summary +
                    "\nGuarantee: " + named->promise +
                    (named->takes_subset ? "" : "\nIt takes no --subset.");
    for (const std::string& need : Needs(*named)) syntax.footer += "\n" + need;
  } else {
    experiment::Rows rows;
    for (const Algorithm* algorithm : Algorithms()) {
      rows.push_back({algorithm->name, algorithm->summary});
    }
    syntax.footer = "Algorithms:\n" + experiment::Table(rows, {.indent = 2}) +
                    "\nName one before --help to see its parameters.";
  }
  AddOptions(AllParameters(), "", syntax);
}

void AddAllParameterOptions(Syntax& syntax) {
  // Where an option gives way, the parameter decides whether a value follows.
  for (const Parameter& parameter : AllParameters()) {
    const Option theirs = ParameterOption(parameter);
    if (!GivesWay(theirs.name)) continue;
    for (Option& own : syntax.options) {
      if (own.name == theirs.name && own.value.empty() != theirs.value.empty())
        own.value = theirs.value;
    }
  }
  AddOptions(AllParameters(), "", syntax);
}

}  // namespace lockstep::cli
