#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <set>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/text_list.h>
#include <lockstep/engine/io/formats/node_names.h>
#include <lockstep/engine/io/formats/xml.h>
#include <lockstep/engine/io/packing/workbook.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::packing {
namespace {

using formats::Attribute;
using formats::Child;
using formats::IsElement;

// Excel's own limits.
constexpr uint64_t kSheetRows = 1 << 20;
constexpr uint64_t kSheetColumns = 1 << 14;

// The character of an escape such as _x00E9_ at the start of `text`.
std::optional<uint32_t> EscapeAt(std::string_view text) {
  uint32_t code = 0;
  if (text.size() < 7 || !text.starts_with("_x") || text[6] != '_' ||
      std::from_chars(&text[2], &text[6], code, 16).ptr != &text[6]) {
    return std::nullopt;
  }
  return code;
}

// Escapes that no label could hold stay as they are written.
std::string Unescaped(std::string_view text) {
  if (text.find("_x") == std::string_view::npos) return std::string(text);
  std::string xml;
  while (!text.empty()) {
    uint32_t code = EscapeAt(text).value_or(0);
    size_t size = 7;
    if (code >> 10 == 0x36) {  // The first half of a surrogate pair.
      const uint32_t low = EscapeAt(text.substr(7)).value_or(0);
      code = low >> 10 == 0x37
                 ? 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff))
                 : 0;
      size = 14;
    }
    if (code >> 10 == 0x37 ||
        (code < ' ' && code != '\t' && code != '\n' && code != '\r')) {
      size = 1;
      xml += text[0] == '&' ? "&amp;" : text.substr(0, 1);
    } else {
      absl::StrAppend(&xml, "&#", code, ";");
    }
    text.remove_prefix(size);
  }
  return formats::WithoutEntities(xml);
}

// A string is one <t>, or runs in several fonts.
std::string StringIn(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node child : item.children()) {
    if (IsElement(child, "t")) text += Unescaped(child.child_value());
    if (IsElement(child, "r"))
      text += Unescaped(Child(child, "t").child_value());
  }
  return text;
}

// "C7" is row 7 and column 3. Each is 0 if the reference does not say.
std::pair<uint64_t, uint64_t> CellAt(std::string_view reference) {
  uint64_t column = 0;
  for (const char c : reference.substr(0, 4)) {
    if (!absl::ascii_isalpha(c)) break;
    column = 26 * column + (absl::ascii_toupper(c) - 'A' + 1);
    reference.remove_prefix(1);
  }
  return {ParseWholeNumber(reference).value_or(0), column};
}

// A cell that is merged with those below it gives its value to their rows. One
// that is merged sideways, as a title is, stays one cell.
class MergedCells {
 public:
  using Row = std::map<uint64_t, std::string>;  // By column.

  explicit MergedCells(pugi::xml_node sheet) {
    for (const pugi::xml_node merge : Child(sheet, "mergecells").children()) {
      const std::string_view range = Attribute(merge, "ref");
      const size_t colon = range.find(':');
      last_rows_[CellAt(range.substr(0, colon))] =
          CellAt(range.substr(colon + 1)).first;
    }
  }

  // Takes the rows that have cells of their own, in order.
  void Fill(uint64_t row, Row& cells) {
    std::erase_if(open_, [&](auto& each) { return each.second.first < row; });
    for (const auto& [column, field] : cells) {
      const auto last = last_rows_.find({row, column});
      if (last != last_rows_.end()) open_[column] = {last->second, field};
    }
    for (const auto& [column, merge] : open_)
      cells.emplace(column, merge.second);
  }

 private:
  std::map<std::pair<uint64_t, uint64_t>, uint64_t> last_rows_;
  std::map<uint64_t, std::pair<uint64_t, std::string>> open_;
};

int EdgeLikelihood(const Sheet& sheet) {
  const std::string name = LowerCase(sheet.name);
  const std::string_view text(sheet.text.data(),
                              std::min(sheet.text.size(), kBlockBytes));
  const bool named =
      name.find("edge") != std::string::npos || name.starts_with("link");
  return (named ? 1 : 0) +
         (tables::FindHeading({text, false, '\t'}, "", "").settled ? 2 : 0);
}

class Workbook {
 public:
  Workbook(const WorkbookParts& parts, const std::string& file,
           UnpackLimit limit)
      : parts_(parts), file_(file), limit_(limit) {}

  // The best of the sheets that are visible and have a cell.
  std::optional<Sheet> BestSheet() {
    const std::string path = OnlyLink("", "/officeDocument", "xl/workbook.xml");
    if (!parts_.contains(path)) return std::nullopt;
    const auto book = Open(path);
    if (!IsElement(book.root(), "workbook"))
      FailInput(file_ + " is an Office document, but no workbook");
    ReadStrings(OnlyLink(path, "/sharedStrings", "xl/sharedstrings.xml"));
    stale_ = IsAmong(Attribute(Child(book.root(), "calcpr"), "fullcalconload"),
                     "1 true");
    auto paths = Links(path, "/worksheet");
    std::set<std::string> seen;
    std::optional<Sheet> best;
    int likelihood = -1;
    for (const pugi::xml_node entry : Child(book.root(), "sheets").children()) {
      const auto link = paths.find(std::string(Attribute(entry, "id")));
      if (link == paths.end() ||
          IsAmong(Attribute(entry, "state"), "hidden veryHidden") ||
          !seen.insert(link->second).second) {
        continue;
      }
      Sheet sheet = {Unescaped(Attribute(entry, "name")),
                     TextOf(Open(link->second).root())};
      if (sheet.text.empty()) continue;
      if (const int own = EdgeLikelihood(sheet); !best || own > likelihood) {
        best = std::move(sheet);
        likelihood = own;
      } else if (own == likelihood) {
        best->warning =
            file_ + " has several sheets that could be the graph; only " +
            Quoted(best->name) + " is read, so put the one that you mean first";
      }
    }
    if (!best) FailInput(file_ + " holds no graph: its sheets are empty");
    return best;
  }

 private:
  formats::XmlDocument Open(const std::string& path) const {
    const auto part = parts_.find(path);
    if (part == parts_.end())
      FailInput(file_ + " is a workbook that lacks its part " + Quoted(path));
    return {file_,
            {part->second.data(), part->second.size()},
            pugi::parse_ws_pcdata_single};
  }

  // The parts of one type to which the part `from` has relationships, by id.
  std::map<std::string, std::string> Links(const std::filesystem::path& from,
                                           std::string_view type) const {
    const std::string list = PartName(from.parent_path() / "_rels" /
                                      (from.filename().string() + ".rels"));
    std::map<std::string, std::string> links;
    if (from.empty() && !parts_.contains(list)) return links;
    const auto document = Open(list);
    for (const pugi::xml_node link : document.root().children()) {
      if (!Attribute(link, "type").ends_with(type)) continue;
      links[std::string(Attribute(link, "id"))] =
          PartName(from.parent_path() / Attribute(link, "target"));
    }
    return links;
  }

  std::string OnlyLink(const std::string& from, std::string_view type,
                       const char* usual) const {
    const auto links = Links(from, type);
    return links.empty() ? usual : links.begin()->second;
  }

  void ReadStrings(const std::string& path) {
    if (!parts_.contains(path)) return;
    const auto strings = Open(path);
    for (const pugi::xml_node item : strings.root().children()) {
      if (IsElement(item, "si")) strings_.push_back(StringIn(item));
    }
  }

  // `zeros` says that a formula's value 0 only holds its place.
  std::string FieldOf(pugi::xml_node cell, bool zeros) const {
    const std::string_view type = Attribute(cell, "t");
    std::string text = Unescaped(Child(cell, "v").child_value());
    if (!Child(cell, "f").empty() &&
        (text.empty() ? type != "str" : zeros && text == "0")) {
      return QuotedField(kUncalculated);
    }
    if (type.empty() || type == "n") {
      // Excel stores 1.1 as 1.1000000000000001. Long integers may be IDs.
      const auto number = ParseReal(text);
      if (number && std::abs(*number) < 1e15 && !IsInteger(text))
        return RealText(*number);
      if (number) return text;
    }
    if (type == "inlineStr") text = StringIn(Child(cell, "is"));
    if (type == "s" && !text.empty()) {
      const uint64_t index = ParseWholeNumber(text).value_or(strings_.size());
      if (index >= strings_.size())
        FailInput(file_ + " is damaged: a cell names a string that it lacks");
      text = strings_[index];
    }
    absl::StripAsciiWhitespace(&text);
    if (type == "e" || text == "#N/A") return "NA";
    const bool awkward = text.find_first_of(" \t\r\n\"") != std::string::npos ||
                         text.find_first_of("#%") == 0 || Respelt(text);
    return awkward ? QuotedField(text) : text;
  }

  CountedVector<char> TextOf(pugi::xml_node sheet) {
    // Programs that cannot calculate write 0 for every formula, and ask for a
    // calculation when the workbook is opened.
    const bool zeros =
        stale_ && sheet
                      .find_node([](pugi::xml_node node) {
                        if (!IsElement(node, "f")) return false;
                        const std::string_view value =
                            Child(node.parent(), "v").child_value();
                        return !value.empty() && value != "0";
                      })
                      .empty();
    MergedCells merged(sheet);
    CountedVector<char> text;
    uint64_t rows = 0;
    uint64_t written = 1;  // The row that the text has reached.
    for (const pugi::xml_node row : Child(sheet, "sheetdata").children()) {
      rows =
          std::max(rows + 1, ParseWholeNumber(Attribute(row, "r")).value_or(0));
      MergedCells::Row cells;
      uint64_t columns = 0;
      size_t bytes = 0;
      for (const pugi::xml_node cell : row.children()) {
        columns = std::max(columns + 1, CellAt(Attribute(cell, "r")).second);
        if (rows > kSheetRows || columns > kSheetColumns)
          FailInput(file_ + " is damaged: a cell lies outside its sheet");
        std::string field = FieldOf(cell, zeros);
        // Each cell of a row may name the same long string.
        if ((bytes += field.size()) > kBlockBytes)
          RequireMemory(3 * bytes, "a row of " + file_);
        limit_.Spend(field.size(), file_);
        if (!field.empty()) cells[columns] = std::move(field);
      }
      if (cells.empty()) continue;
      merged.Fill(rows, cells);
      // A note that is alone in its row cannot be an edge.
      if (std::string& note = cells.begin()->second;
          cells.size() == 1 && note.find_first_of("#%") == 1 &&
          note[0] == '"' &&
          note.find_first_of("\"\r\n", 1) == note.size() - 1) {
        note = note.substr(1, note.size() - 2);
      }
      const size_t before = text.size();
      text.insert(text.end(), rows - std::exchange(written, rows), '\n');
      uint64_t reached = 1;
      for (const auto& [column, field] : cells) {
        text.insert(text.end(), column - std::exchange(reached, column), '\t');
        text.insert(text.end(), field.begin(), field.end());
      }
      limit_.Spend(text.size() - before - bytes + 2, file_);
    }
    return text;
  }

  const WorkbookParts& parts_;
  const std::string& file_;
  UnpackLimit limit_;
  TextList strings_;
  bool stale_ = false;  // Whether the workbook asks to be calculated.
};

}  // namespace

std::string PartName(std::string path) {
  std::ranges::replace(path, '\\', '/');
  return std::filesystem::path(LowerCase(path))
      .lexically_normal()
      .relative_path();
}

bool IsWorkbookPart(const std::string& path) {
  const std::string name = LowerCase(path);
  return name.ends_with(".xml") || name.ends_with(".rels");
}

std::optional<Sheet> ReadSheet(const WorkbookParts& parts,
                               const std::string& file, UnpackLimit limit) {
  return Workbook(parts, file, limit).BestSheet();
}

}  // namespace lockstep::packing
