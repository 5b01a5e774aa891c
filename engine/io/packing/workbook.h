// An Excel workbook (.xlsx) is a zip archive of XML files, its parts.
#pragma once

#include <map>
#include <string>

#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/packing/packing.h>

namespace lockstep::packing {

using WorkbookParts = std::map<std::string, CountedVector<char>>;

// The part that makes an archive a workbook.
inline constexpr const char* kWorkbookPath = "xl/workbook.xml";

// Whether ReadSheet may need the member with that path.
bool IsWorkbookPart(const std::string& path);

struct Sheet {
  std::string name;
  CountedVector<char>
      text;             // A line for each row, with tabs between its cells.
  std::string warning;  // If another sheet may have been meant.
};

// The sheet that is named or headed as one of edges, or else the first.
Sheet ReadSheet(const WorkbookParts& parts, const std::string& file,
                UnpackLimit limit);

}  // namespace lockstep::packing
