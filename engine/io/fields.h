// Labels as fields of a line. Blanks separate fields. A field in double quotes
// may hold blanks, and a quote inside it is written twice.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/engine/graph/labels.h>

namespace lockstep {

constexpr bool IsBlank(char c) { return c == ' ' || c == '\t'; }

std::string_view TrimBlanks(std::string_view text);

// Whether a trimmed line is empty or a comment.
constexpr bool IsIgnored(std::string_view line) {
  return line.empty() || line[0] == '#' || line[0] == '%';
}

struct Field {
  std::string_view text;
  std::string_view error;  // Empty if the field is well formed.
};

// Removes the first field of a trimmed, non-empty `line`, and the blanks after
// it. The text lies in the line or in `storage`.
Field TakeField(std::string_view& line, std::string& storage);

// Appends a node's label, in quotes if it would otherwise be misread.
void AppendField(const Labels& labels, NodeIndex node, std::string& out);

}  // namespace lockstep
