#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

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

std::string Plain(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) {
    return *flag ? "true" : "false";
  }
  if (const auto* number = std::get_if<uint64_t>(&value)) {
    return std::to_string(*number);
  }
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

bool Given::Flag() const {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag;
  return Choice(std::to_array<std::string_view>({"false", "true"})) == 1;
}

uint64_t Given::Number(uint64_t least, uint64_t most) const {
  const auto* held = std::get_if<uint64_t>(&value);
  const auto number = held != nullptr ? *held : ParseWholeNumber(Text());
  if (number && *number >= least && *number <= most) return *number;
  Refuse(absl::StrCat("a whole number from ", least, " to ",
                      most == std::numeric_limits<uint64_t>::max()
                          ? "2^64 - 1"
                          : std::to_string(most)));
}

double Given::Seconds() const {
  std::string text = Text();
  if (text.ends_with('s')) text.pop_back();
  const double seconds = ParseReal(text).value_or(0);
  if (!(seconds > 0 && seconds <= 1e9))
    Refuse("a positive number of seconds, up to 1e9");
  return seconds;
}

double Given::Probability() const {
  const double chance = ParseReal(Text()).value_or(-1);
  if (chance < 0 || chance > 1) Refuse("a probability, from 0 to 1");
  return chance;
}

uint64_t Given::Bytes() const {
  const uint64_t bytes = ParseSize(Text()).value_or(0);
  if (bytes == 0) Refuse("a positive size such as 512M or 2GiB");
  return bytes;
}

size_t Given::Choice(std::span<const std::string_view> choices) const {
  const auto found = std::ranges::find(choices, Text());
  if (found != choices.end()) return found - choices.begin();
  std::string list;
  for (const std::string_view choice : choices)
    list.append(list.empty() ? "" : ", ").append(choice);
  Refuse("one of " + list);
}

void Given::Refuse(const std::string& wanted) const {
  FailOption(option, " must be " + wanted + ", not " + Quoted(Text()));
}

}  // namespace lockstep::experiment
