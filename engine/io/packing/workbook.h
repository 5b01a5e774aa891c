// An Excel workbook (.xlsx) is a zip archive of XML files, its parts, as
// ECMA-376 describes them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/packing/packing.h>

namespace lockstep::packing {

// By PartName.
using WorkbookParts = std::map<std::string, CountedVector<char>>;

// What a cell reads as if its formula was never calculated. It is an error only
// where the cell is used, as a label or as a number.
inline constexpr std::string_view kUncalculated = "a formula without its value";

// A path in the one spelling that all references to it share.
std::string PartName(std::string path);

// Whether ReadSheet may need the member with that path.
bool IsWorkbookPart(const std::string& path);

struct Sheet {
  std::string name;
  CountedVector<char> text;  // A line for each row, with tabs between cells.
  std::string warning;       // If another sheet may have been meant.
};

// The sheet that is named or headed as one of edges, or else the first. Unset
// if the parts are no workbook.
std::optional<Sheet> ReadSheet(const WorkbookParts& parts,
                               const std::string& file, UnpackLimit limit);

}  // namespace lockstep::packing
