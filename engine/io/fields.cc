#include <algorithm>

#include <lockstep/engine/io/fields.h>

namespace lockstep {
namespace {

bool IsControl(char c) {
  return static_cast<unsigned char>(c) < ' ' && c != '\t';
}

bool NeedsQuotes(std::string_view label) {
  // These would start a comment, a byte-order mark or another format.
  constexpr std::string_view kOpeners = "#%<*{[\xef";
  return label.empty() || kOpeners.find(label[0]) != std::string_view::npos ||
         label.find_first_of(" \t\",;") != std::string_view::npos;
}

Field TakeQuoted(std::string_view& line, std::string& storage) {
  storage.clear();
  while (true) {
    const size_t close = line.find('"', 1);
    if (close == std::string_view::npos) {
      return {.error = "a quote is never closed"};
    }
    storage += line.substr(1, close - 1);
    line.remove_prefix(close + 1);
    if (!line.starts_with('"')) break;
    storage += '"';
  }
  if (!line.empty() && !IsBlank(line[0])) {
    return {.error = "a closing quote must be followed by a space or a tab"};
  }
  if (storage.empty()) return {.error = "a label is empty"};
  return {storage};
}

Field TakeBare(std::string_view& line) {
  const std::string_view text(line.begin(),
                              std::find_if(line.begin(), line.end(), IsBlank));
  line.remove_prefix(text.size());
  return {text};
}

}  // namespace

std::string_view TrimBlanks(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsBlank(text.back())) text.remove_suffix(1);
  return text;
}

Field TakeField(std::string_view& line, std::string& storage) {
  Field field = line[0] == '"' ? TakeQuoted(line, storage) : TakeBare(line);
  if (std::any_of(field.text.begin(), field.text.end(), IsControl)) {
    field.error = "a label holds a control character; is the file binary?";
  }
  line = TrimBlanks(line);
  return field;
}

void AppendField(const Labels& labels, NodeIndex node, std::string& out) {
  const size_t start = out.size();
  labels.AppendText(node, out);
  if (labels.all_integers()) return;
  if (!NeedsQuotes({out.data() + start, out.size() - start})) return;
  const std::string label = out.substr(start);
  out.resize(start);
  out += '"';
  for (const char c : label) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

}  // namespace lockstep
