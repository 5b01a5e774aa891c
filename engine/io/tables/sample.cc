#include <filesystem>

#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/tables/separator.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {
namespace {

Table TableOf(std::string_view text, bool complete, bool is_sheet,
              std::string_view format) {
  const size_t end = text.find_last_of("\r\n");
  if (!complete && end != std::string_view::npos)
    text = text.substr(0, end + 1);
  return {text, complete, is_sheet ? '\t' : ChooseSeparator(text, format)};
}

}  // namespace

Sample::Sample(const TextInput& input, std::string_view format)
    : text(input.head().substr(0, kBlockBytes)),
      head(input.head()),
      complete(input.head_is_everything() && text.size() == head.size()),
      extension(ExtensionOf(input.source().file_name())),
      table(TableOf(text, complete, input.source().is_sheet(), format)) {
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
