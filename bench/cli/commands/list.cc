#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/bench/experiment/records/parameter_json.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::cli {
namespace {

using experiment::JsonObject;
using experiment::Rows;
using experiment::Table;

Syntax ListSyntax(Words /*words*/) {
  return {.options = {Option{"--json", "", "print one line of JSON"}}};
}

JsonObject AlgorithmJson(const Algorithm& algorithm) {
  std::vector<JsonObject> parameters;
  for (const Parameter& parameter : algorithm.parameters) {
    parameters.push_back(experiment::ParameterJson(parameter));
  }
  JsonObject json({{"name", algorithm.name},
                   {"summary", algorithm.summary},
                   {"guarantee", algorithm.promise},
                   {"takes_subset", algorithm.takes_subset}});
  std::vector<std::string> inputs;
  inputs.reserve(algorithm.inputs.size());
  for (const InputColumn& column : algorithm.inputs)
    inputs.emplace_back(column.name);
  const bool whole = algorithm.weights == WeightKind::kWhole;
  json.Set("parameters", parameters)
      .Set("inputs", inputs)
      .Set("needs_input", !inputs.empty() && !algorithm.inputs_optional)
      .Set("weights", algorithm.weights == WeightKind::kNone
                          ? Value()
                          : Value(whole ? "whole" : "real"));
  return json;
}

std::string ListJson() {
  std::vector<JsonObject> algorithms;
  for (const Algorithm* algorithm : Algorithms()) {
    algorithms.push_back(AlgorithmJson(*algorithm));
  }
  std::vector<JsonObject> generators;
  for (const GeneratorInfo& generator : Generators()) {
    generators.emplace_back(
        Figures{{"name", std::string(generator.name)},
                {"syntax", std::string(generator.syntax)},
                {"summary", std::string(generator.summary)}});
  }
  std::vector<JsonObject> formats;
  for (const FormatInfo& format : Formats()) {
    formats.emplace_back(Figures{{"name", std::string(format.name)},
                                 {"summary", std::string(format.summary)},
                                 {"read", format.readable},
                                 {"write", format.writable}});
  }
  return JsonObject()
      .Set("algorithms", algorithms)
      .Set("generators", generators)
      .Set("formats", formats)
      .Line();
}

std::string ListText() {
  Rows algorithms;
  for (const Algorithm* algorithm : Algorithms()) {
    algorithms.push_back({algorithm->name, algorithm->summary});
    algorithms.push_back({"", "guarantee: " + algorithm->promise});
    for (const Parameter& parameter : algorithm->parameters) {
      const Option option = ParameterOption(parameter);
      algorithms.push_back({"", option.name +
                                    (option.value.empty() ? "" : " ") +
                                    option.value + ": " + option.help});
    }
    for (const std::string& need : Needs(*algorithm))
      algorithms.push_back({"", need});
  }
  Rows generators;
  for (const GeneratorInfo& generator : Generators()) {
    generators.push_back(
        {std::string(generator.syntax), std::string(generator.summary)});
  }
  Rows formats;
  for (const FormatInfo& format : Formats()) {
    const char* use = !format.writable  ? "read"
                      : format.readable ? "read, write"
                                        : "write";
    formats.push_back(
        {std::string(format.name), use, std::string(format.summary)});
  }
  const experiment::Layout indented = {.indent = 2};
  return "Algorithms:\n" + Table(algorithms, indented) + "\nGenerators:\n" +
         Table(generators, indented) + "\nFormats:\n" +
         Table(formats, indented);
}

Exit List(const Invocation& invocation) {
  Print(invocation.Flag("--json") ? ListJson() : ListText());
  return Exit::kSuccess;
}

}  // namespace

const Command kListCommand = {
    "list", "show the algorithms, generators and formats", ListSyntax, List};

}  // namespace lockstep::cli
