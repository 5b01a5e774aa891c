#include <filesystem>

#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/tables/separator.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {
namespace {

Table TableOf(const TextInput& input, std::string_view format) {
  std::string_view text = input.head();
  const size_t end = text.find_last_of("\r\n");
  if (!input.head_is_everything() && end != std::string_view::npos)
    text = text.substr(0, end + 1);
  return {text, input.head_is_everything(),
          input.source().is_sheet() ? '\t' : ChooseSeparator(text, format)};
}

}  // namespace

Sample::Sample(const TextInput& input, std::string_view format)
    : text(input.head()),
      complete(input.head_is_everything()),
      extension(ExtensionOf(input.source().file_name())),
      table(TableOf(input, format)) {
  for (std::string_view rest = text; !rest.empty();) {
    lines.push_back(TrimBlanks(TakeLine(rest)));
  }
  if (!complete && lines.size() > 1 && !IsLineEnd(text.back()))
    lines.pop_back();
}

std::vector<std::string_view> Sample::Rows(std::string_view comment,
                                           size_t count) const {
  std::vector<std::string_view> rows;
  for (const std::string_view line : lines) {
    if (rows.size() == count) break;
    if (line.empty() || comment.find(line[0]) != std::string_view::npos)
      continue;
    rows.push_back(line);
  }
  return rows;
}

std::string ExtensionOf(const std::string& path) {
  return LowerCase(std::filesystem::path(path).extension().string());
}

}  // namespace lockstep::tables
