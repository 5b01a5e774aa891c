#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

namespace lockstep {

// One reported value. std::monostate stands for "none" or "infinite".
using Value = std::variant<std::monostate, bool, uint64_t, std::string>;

struct Figure {
  std::string name;
  Value value;
  bool is_real = false;  // `value` is then the number's text; see RealFigure.

  bool operator==(const Figure&) const = default;
};

// A figure unpacks as [name, value].
template <size_t kPlace, class Own>
requires std::is_same_v<std::remove_cvref_t<Own>, Figure>
auto&& get(Own&& figure) {
  if constexpr (kPlace == 0) {
    return std::forward<Own>(figure).name;
  } else {
    return std::forward<Own>(figure).value;
  }
}

// Named values, in the order in which they are shown.
using Figures = std::vector<Figure>;

// The value called `name`, or std::monostate if there is none.
const Value& FindFigure(const Figures& figures, std::string_view name);

// A real number, which a record holds as a JSON number. One that is not finite
// becomes "none".
Figure RealFigure(std::string name, double number);
// The number called `name`, be it real or whole.
std::optional<double> FindReal(const Figures& figures, std::string_view name);

}  // namespace lockstep

template <>
struct std::tuple_size<lockstep::Figure> : std::integral_constant<size_t, 2> {};
template <size_t kPlace>
struct std::tuple_element<kPlace, lockstep::Figure>
    : std::tuple_element<kPlace, std::pair<std::string, lockstep::Value>> {};
