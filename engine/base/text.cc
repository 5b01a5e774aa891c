#include <algorithm>
#include <charconv>
#include <numeric>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>

#include <lockstep/engine/base/text.h>

namespace lockstep {
namespace {

// The length of the printable UTF-8 character that starts `text`, or 0.
size_t PrintableLength(std::string_view text) {
  const auto byte = [&](size_t i) -> uint32_t {
    return static_cast<unsigned char>(text[i]);
  };
  if (byte(0) < 0x80) return byte(0) >= 0x20 && byte(0) != 0x7f ? 1 : 0;
  if (byte(0) < 0xc2 || byte(0) > 0xf4) return 0;
  const size_t length = byte(0) < 0xe0 ? 2 : byte(0) < 0xf0 ? 3 : 4;
  if (text.size() < length) return 0;
  uint32_t code = byte(0) & (0x7fU >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte(i) & 0x3f);
  }
  const uint32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least && code < 0x110000 && !surrogate ? length : 0;
}

size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const bool same = absl::ascii_tolower(letter) == b[j - 1];
      const size_t best =
          std::min({row[j] + 1, row[j - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

std::optional<uint64_t> ParseWholeNumber(std::string_view text) {
  int64_t exponent = 0;
  if (const size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    std::string_view power = text.substr(e + 1);
    if (power.starts_with('+')) power.remove_prefix(1);
    int16_t value = 0;
    const char* end = power.data() + power.size();
    const auto parsed = std::from_chars(power.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
    exponent = value;
    text = text.substr(0, e);
  }
  const size_t point = std::min(text.find('.'), text.size());
  if (point == 0) return std::nullopt;

  // Digits up to the shifted point make the number; the rest must be zeros.
  int64_t whole_digits = static_cast<int64_t>(point) + exponent;
  uint64_t number = 0;
  const auto append = [&number](uint64_t digit) {
    return !__builtin_mul_overflow(number, 10U, &number) &&
           !__builtin_add_overflow(number, digit, &number);
  };
  for (size_t i = 0; i < text.size(); ++i) {
    if (i == point) continue;
    if (!absl::ascii_isdigit(text[i])) return std::nullopt;
    const auto digit = static_cast<uint64_t>(text[i] - '0');
    if (whole_digits-- > 0 ? !append(digit) : digit != 0) return std::nullopt;
  }
  for (; whole_digits > 0 && number != 0; --whole_digits) {
    if (!append(0)) return std::nullopt;
  }
  return number;
}

std::string Printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const size_t length = PrintableLength(text);
    if (length == 0) {
      absl::StrAppendFormat(&shown, "\\x%02x", static_cast<uint8_t>(text[0]));
    }
    shown += text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return shown;
}

std::string Quoted(std::string_view text) {
  constexpr size_t kLongest = 120;
  return '\'' + Printable(text.substr(0, kLongest)) +
         (text.size() > kLongest ? "...'" : "'");
}

std::string Suggestion(std::string_view typed,
                       std::span<const std::string> names) {
  const std::string* closest = nullptr;
  size_t nearest = 3 + typed.size() / 8;
  for (const std::string& name : names) {
    const size_t distance = EditDistance(typed, name);
    if (distance < nearest && distance < name.size()) {
      nearest = distance;
      closest = &name;
    }
  }
  return closest != nullptr ? "; did you mean " + Quoted(*closest) + "?" : "";
}

}  // namespace lockstep
