#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include <lockstep/engine/base/real.h>

namespace lockstep {

std::optional<double> ParseReal(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

std::string RealText(double number) {
  if (std::abs(number) < kExactReals && number == std::floor(number)) {
    return std::to_string(static_cast<int64_t>(number));
  }
  std::array<char, 32> text = {};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

}  // namespace lockstep
