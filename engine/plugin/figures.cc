#include <lockstep/engine/plugin/figures.h>

namespace lockstep {

const Value& FindFigure(const Figures& figures, std::string_view name) {
  static const Value kNothing;
  for (const Figure& figure : figures) {
    if (figure.name == name) return figure.value;
  }
  return kNothing;
}

}  // namespace lockstep
