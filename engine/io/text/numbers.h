// Numbers in the cells of tables, as programs and spreadsheets write them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

// `text` with a point for its decimal comma.
std::string WithPoint(std::string_view text);

// Whether a cell says yes, as 1, 2.5 and TRUE do, or no, as 0, FALSE, NA and an
// empty cell do. Unset for any other text.
std::optional<bool> TruthOf(std::string_view text);

// Reads weights and inputs, and remembers those that may mean something else.
class NumberReader {
 public:
  // A decimal comma is taken only in a table, whose separator this is.
  void set_separator(char separator) { separator_ = separator; }

  // "2.5" for "2,5" or "np.float64(2.5)".
  std::string Plain(std::string_view text);
  // Unset unless `text` is a finite number.
  std::optional<double> Real(std::string_view text);

  void Merge(const NumberReader& other);
  void Warn(const std::string& file, std::vector<std::string>& warnings) const;

 private:
  char separator_ = '\0';
  // For the point and the comma: a number such as 1.500, in which the mark may
  // group thousands, and whether another, such as 1.5, shows that it does not.
  std::array<std::string, 2> grouped_;
  std::array<bool, 2> decimal_ = {};
  std::string rounded_;  // An integer that a double cannot hold.
};

}  // namespace lockstep
