#include <algorithm>
#include <utility>
#include <vector>

#include <absl/strings/ascii.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/text_list.h>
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

// A string is one <t>, or runs in several fonts.
std::string StringIn(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node child : item.children()) {
    if (IsElement(child, "t")) text += child.child_value();
    if (IsElement(child, "r")) text += Child(child, "t").child_value();
  }
  return text;
}

// "C7" is 3. 0 if the cell does not say.
uint64_t ColumnOf(std::string_view reference) {
  uint64_t column = 0;
  for (const char c : reference.substr(0, 4)) {
    if (!absl::ascii_isupper(c)) break;
    column = 26 * column + (c - 'A' + 1);
  }
  return column;
}

class Workbook {
 public:
  Workbook(const WorkbookParts& parts, const std::string& file,
           UnpackLimit limit)
      : parts_(parts), file_(file), limit_(limit) {
    if (!parts.contains("xl/sharedStrings.xml")) return;
    const auto strings = Open("xl/sharedStrings.xml");
    for (const pugi::xml_node item : strings.root().children()) {
      if (IsElement(item, "si")) strings_.push_back(StringIn(item));
    }
  }

  // Those that are visible and have a cell, in order.
  std::vector<Sheet> Sheets() {
    const auto links = Open("xl/_rels/workbook.xml.rels");
    std::map<std::string_view, std::string> paths;
    for (const pugi::xml_node link : links.root().children()) {
      const std::string target(Attribute(link, "target"));
      if (Attribute(link, "type").ends_with("/worksheet"))
        paths[Attribute(link, "id")] =
            target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    const auto book = Open(kWorkbookPath);
    std::vector<Sheet> sheets;
    for (const pugi::xml_node sheet : Child(book.root(), "sheets").children()) {
      const auto path = paths.extract(Attribute(sheet, "id"));
      if (path.empty() ||
          IsAmong(Attribute(sheet, "state"), "hidden veryHidden"))
        continue;
      CountedVector<char> text = TextOf(Open(path.mapped()).root());
      if (!text.empty())
        sheets.push_back(
            {std::string(Attribute(sheet, "name")), std::move(text)});
    }
    return sheets;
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

  std::string FieldOf(pugi::xml_node cell) const {
    const std::string_view type = Attribute(cell, "t");
    std::string text = Child(cell, "v").child_value();
    if (type == "e") return "NA";
    if (text.empty() && !Child(cell, "f").empty() && type != "str")
      FailInput(file_ +
                " has a formula without its value; open it and save it again");
    if (type == "inlineStr") text = StringIn(Child(cell, "is"));
    if (type == "s" && !text.empty()) {
      const uint64_t index = ParseWholeNumber(text).value_or(strings_.size());
      if (index >= strings_.size())
        FailInput(file_ + " is damaged: a cell names a string that it lacks");
      text = strings_[index];
    }
    text = std::string(TrimBlanks(text));
    const bool awkward =
        text.find_first_of("\t\r\n\"") != std::string::npos ||
        (text.find(' ') != std::string::npos && !StartsRemark(text)) ||
        (!type.empty() && type != "n" && Respelt(text));
    return awkward ? QuotedField(text) : text;
  }

  CountedVector<char> TextOf(pugi::xml_node sheet) {
    CountedVector<char> text;
    uint64_t rows = 0;
    uint64_t written = 1;  // The row that the text has reached.
    for (const pugi::xml_node row : Child(sheet, "sheetdata").children()) {
      rows =
          std::max(rows + 1, ParseWholeNumber(Attribute(row, "r")).value_or(0));
      uint64_t columns = 0;
      uint64_t reached = 1;
      for (const pugi::xml_node cell : row.children()) {
        columns = std::max(columns + 1, ColumnOf(Attribute(cell, "r")));
        if (rows > kSheetRows || columns > kSheetColumns)
          FailInput(file_ + " is damaged: a cell lies outside its sheet");
        const std::string field = FieldOf(cell);
        if (field.empty()) continue;
        const size_t before = text.size();
        text.insert(text.end(), rows - std::exchange(written, rows), '\n');
        text.insert(text.end(), columns - std::exchange(reached, columns),
                    '\t');
        text.insert(text.end(), field.begin(), field.end());
        limit_.Spend(text.size() - before, file_);
      }
    }
    return text;
  }

  const WorkbookParts& parts_;
  const std::string& file_;
  UnpackLimit limit_;
  TextList strings_;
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

}  // namespace

bool IsWorkbookPart(const std::string& path) {
  return path.starts_with("xl/") &&
         (path.ends_with(".xml") || path.ends_with(".rels"));
}

Sheet ReadSheet(const WorkbookParts& parts, const std::string& file,
                UnpackLimit limit) {
  std::vector<Sheet> sheets = Workbook(parts, file, limit).Sheets();
  if (sheets.empty()) FailInput(file + " holds no graph: its sheets are empty");
  std::vector<int> likelihoods(sheets.size());
  std::ranges::transform(sheets, likelihoods.begin(), EdgeLikelihood);
  const auto best = std::ranges::max_element(likelihoods);
  Sheet sheet = std::move(sheets[best - likelihoods.begin()]);
  if (std::ranges::count(likelihoods, *best) > 1) {
    sheet.warning =
        file + " has several sheets that could be the graph; only " +
        Quoted(sheet.name) + " is read, so put the one that you mean first";
  }
  return sheet;
}

}  // namespace lockstep::packing
