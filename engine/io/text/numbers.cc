#include <algorithm>
#include <cmath>

#include <absl/strings/str_format.h>

#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep {
namespace {

// The least example is the same however the rows were shared among workers.
void KeepLeast(std::string& kept, std::string_view example) {
  if (!example.empty() && (kept.empty() || example < kept)) kept = example;
}

}  // namespace

std::string WithPoint(std::string_view text) {
  std::string number(text);
  std::ranges::replace(number, ',', '.');
  return number;
}

std::optional<bool> TruthOf(std::string_view text) {
  if (const auto number = ParseReal(WithPoint(text))) return *number != 0;
  const std::string word = LowerCase(text);
  if (IsAmong(word, "true yes t y")) return true;
  if (text.empty() || IsMissingValue(text) || IsAmong(word, "false no f n"))
    return false;
  return std::nullopt;
}

std::string NumberReader::Plain(std::string_view text) {
  text = TrimBlanks(text);
  if (text.starts_with("np.") && text.ends_with(')'))
    text = text.substr(0, text.size() - 1).substr(text.find('(') + 1);
  const size_t mark = text.find_first_of(".,");
  if (mark == std::string_view::npos || separator_ == '\0')
    return std::string(text);
  const size_t first = text.find_first_not_of("+-");
  const size_t kind = text[mark] == ',' ? 1 : 0;
  if (mark > first && mark - first <= 3 && text[first] != '0' &&
      text.size() == mark + 4) {
    KeepLeast(grouped_[kind], text);
  } else {
    decimal_[kind] = true;
  }
  return WithPoint(text);
}

std::optional<double> NumberReader::Real(std::string_view text) {
  const std::string plain = Plain(text);
  const auto number = ParseReal(plain);
  if (number && std::abs(*number) >= kExactReals && IsInteger(plain) &&
      absl::StrFormat("%.0f", *number) != plain) {
    KeepLeast(rounded_, plain);
  }
  return number;
}

void NumberReader::Merge(const NumberReader& other) {
  for (const size_t kind : {0, 1}) {
    KeepLeast(grouped_[kind], other.grouped_[kind]);
    decimal_[kind] |= other.decimal_[kind];
  }
  KeepLeast(rounded_, other.rounded_);
}

void NumberReader::Warn(const std::string& file,
                        std::vector<std::string>& warnings) const {
  // Spreadsheets separate by semicolons where the decimal mark is a comma.
  const size_t unusual = separator_ == ';' ? 0 : 1;
  const size_t kind = decimal_[unusual] ? 1 - unusual : unusual;
  if (!grouped_[kind].empty() && !decimal_[kind]) {
    warnings.push_back(
        Quoted(grouped_[kind]) + " in " + file + " was read as " +
        RealText(ParseReal(WithPoint(grouped_[kind])).value_or(0)) +
        "; if its mark groups thousands, save the numbers "
        "without such marks");
  }
  if (!rounded_.empty()) {
    warnings.push_back(file + " has integers beyond 2^53, such as " +
                       Quoted(rounded_) +
                       ", which were rounded; different ones may now be equal");
  }
}

}  // namespace lockstep
