#include <cmath>
#include <utility>

#include <lockstep/engine/base/real.h>
#include <lockstep/engine/plugin/figures.h>

namespace lockstep {

const Value& FindFigure(const Figures& figures, std::string_view name) {
  static const Value kNothing;
  for (const Figure& figure : figures) {
    if (figure.name == name) return figure.value;
  }
  return kNothing;
}

Figure RealFigure(std::string name, double number) {
  if (!std::isfinite(number)) return {std::move(name), {}};
  return {std::move(name), RealText(number), true};
}

std::optional<double> FindReal(const Figures& figures, std::string_view name) {
  const Value& value = FindFigure(figures, name);
  if (const auto* whole = std::get_if<uint64_t>(&value)) {
    return static_cast<double>(*whole);
  }
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? ParseReal(*text) : std::nullopt;
}

}  // namespace lockstep
