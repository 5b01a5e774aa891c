#include <algorithm>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/experiment/request/given.h>

namespace lockstep::cli {

using experiment::Given;

std::string PlainName(std::string_view option) {
  if (option == "-o") return "output";
  return std::string(option.substr(option.starts_with("--") ? 2 : 1));
}

Option OutputOption(std::string help, bool required) {
  return {.name = "-o",
          .value = "FILE",
          .help = std::move(help),
          .required = required,
          .alias = "--output"};
}

bool Syntax::Has(const std::string& name) const {
  return name == "-h" || name == "--help" ||
         std::any_of(options.begin(), options.end(), [&](const Option& option) {
           return option.name == name || option.alias == name;
         });
}

std::vector<std::string> Invocation::All(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [option, value] : texts_) {
    if (option == name) values.push_back(value);
  }
  return values;
}

std::optional<std::string> Invocation::Find(std::string_view name) const {
  const auto found = texts_.find(name);
  if (found == texts_.end()) return std::nullopt;
  return found->second;
}

std::string Invocation::Text(std::string_view name) const {
  return Find(name).value_or("");
}

bool Invocation::Flag(std::string_view name) const {
  const auto text = Find(name);
  return text && Given{PlainName(name), *text}.Flag();
}

std::optional<uint64_t> Invocation::Number(std::string_view name) const {
  const auto text = Find(name);
  if (!text) return std::nullopt;
  return Given{PlainName(name), *text}.Number();
}

size_t Invocation::Choice(std::string_view name,
                          std::span<const std::string_view> choices) const {
  const auto text = Find(name);
  return text ? Given{PlainName(name), *text}.Choice(choices) : 0;
}

std::vector<experiment::NamedPath> Invocation::Paths(
    const std::vector<std::string>& names) const {
  std::vector<experiment::NamedPath> paths;
  for (const std::string& name : names) {
    for (const std::string& path : All(name))
      paths.push_back({name, path, /*must_exist=*/name != "GRAPH"});
  }
  return paths;
}

}  // namespace lockstep::cli
