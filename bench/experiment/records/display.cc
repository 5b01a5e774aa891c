#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>

#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

const Figure* Named(const Figures& figures, const std::string& name) {
  for (const Figure& figure : figures) {
    if (figure.name == name) return &figure;
  }
  return nullptr;
}

}  // namespace

std::string Grouped(uint64_t number) {
  std::string text = std::to_string(number);
  for (size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string Counted(uint64_t number, std::string_view noun) {
  return Grouped(number) + ' ' + std::string(noun) + (number == 1 ? "" : "s");
}

std::string Duration(double seconds) {
  return seconds < 1 ? absl::StrFormat("%.1f ms", seconds * 1000)
                     : absl::StrFormat("%.2f s", seconds);
}

std::string Shown(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "yes" : "no";
  if (const auto* number = std::get_if<uint64_t>(&value)) {
    return Grouped(*number);
  }
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return "none";
}

std::vector<std::string> AgainstGuarantee(const Figures& measured,
                                          const Figures& guarantee) {
  std::vector<std::string> lines;
  for (const Figure& figure : measured) {
    const Figure* bound = Named(guarantee, figure.name);
    const bool infinite = bound != nullptr &&
                          std::holds_alternative<std::monostate>(figure.value);
    lines.push_back(
        figure.name + ' ' + (infinite ? "infinite" : Shown(figure.value)) +
        (bound != nullptr ? " (guarantee " + Shown(bound->value) + ')' : ""));
  }
  for (const Figure& bound : guarantee) {
    if (Named(measured, bound.name) != nullptr) continue;
    lines.push_back(bound.name + " not measured (guarantee " +
                    Shown(bound.value) + ')');
  }
  return lines;
}

std::string Table(Rows rows, Layout layout) {
  std::vector<size_t> widths;
  for (auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) {
      row[i] = Printable(row[i]);
      widths[i] = std::max(widths[i], row[i].size());
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line(layout.indent, ' ');
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - row[i].size(), ' ');
      line += i < layout.first_number ? row[i] + padding : padding + row[i];
      line += "  ";
    }
    absl::StripTrailingAsciiWhitespace(&line);
    text += line + '\n';
  }
  return text;
}

}  // namespace lockstep::experiment
