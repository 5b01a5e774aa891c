#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

[[noreturn]] void FailValue(std::string_view name, const std::string& wanted,
                            std::string_view text) {
  FailInput(std::string(name) + " must be " + wanted + ", not " + Quoted(text));
}

// Units are powers of 1024, however they are spelt.
std::optional<uint64_t> ParseSize(const std::string& typed) {
  std::string text = absl::AsciiStrToLower(typed);
  if (text.ends_with('b')) text.pop_back();
  const bool needs_unit = text.ends_with('i');
  if (needs_unit) text.pop_back();
  if (text.empty()) return std::nullopt;

  const size_t unit = std::string_view("kmgt").find(text.back());
  if (unit == std::string_view::npos) {
    return needs_unit ? std::nullopt : ParseWholeNumber(text);
  }
  text.pop_back();
  double count = 0;
  if (!absl::SimpleAtod(text, &count)) return std::nullopt;
  const double bytes = std::ldexp(count, 10 * static_cast<int>(unit + 1));
  if (bytes >= 0 && bytes < 0x1p64) return static_cast<uint64_t>(bytes);
  return std::nullopt;
}

}  // namespace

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
  const std::string choices[] = {"false", "true"};
  return Choice(name, choices) == 1;
}

std::optional<uint64_t> Invocation::Number(std::string_view name,
                                           uint64_t least,
                                           uint64_t most) const {
  const auto text = Find(name);
  if (!text) return std::nullopt;
  const auto number = ParseWholeNumber(*text);
  if (!number || *number < least || *number > most) {
    const std::string limit = most == std::numeric_limits<uint64_t>::max()
                                  ? "2^64 - 1"
                                  : std::to_string(most);
    FailValue(name, absl::StrCat("a whole number from ", least, " to ", limit),
              *text);
  }
  return number;
}

std::optional<uint64_t> Invocation::Bytes(std::string_view name) const {
  const auto text = Find(name);
  if (!text) return std::nullopt;
  const auto bytes = ParseSize(*text);
  if (bytes.value_or(0) == 0) {
    FailValue(name, "a positive size such as 512M or 2GiB", *text);
  }
  return bytes;
}

size_t Invocation::Choice(std::string_view name,
                          std::span<const std::string> choices) const {
  const auto text = Find(name);
  if (!text) return 0;
  const auto found = std::find(choices.begin(), choices.end(), *text);
  if (found == choices.end()) {
    FailValue(name, "one of " + absl::StrJoin(choices, ", "), *text);
  }
  return found - choices.begin();
}

}  // namespace lockstep::cli
