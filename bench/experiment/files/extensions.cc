#include <filesystem>
#include <utility>

#include <absl/strings/ascii.h>

#include <lockstep/bench/experiment/files/extensions.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

constexpr std::pair<std::string_view, std::string_view> kExtensions[] = {
    {".csv", "CSV"},          {".tsv", "tab-separated text"},
    {".htm", "HTML"},         {".html", "HTML"},
    {".json", "JSON"},        {".jsonl", "JSON"},
    {".svg", "SVG"},          {".tex", "LaTeX"},
    {".pdf", "PDF"},          {".ps", "PostScript"},
    {".eps", "PostScript"},   {".png", "PNG"},
    {".jpg", "JPEG"},         {".jpeg", "JPEG"},
    {".gif", "GIF"},          {".webp", "WebP"},
    {".tif", "TIFF"},         {".tiff", "TIFF"},
    {".mp4", "video"},        {".md", "Markdown"},
    {".xml", "XML"},          {".yml", "YAML"},
    {".yaml", "YAML"},        {".docx", "Word"},
    {".xls", "Excel"},        {".xlsx", "Excel"},
    {".ods", "OpenDocument"}, {".parquet", "Parquet"},
    {".npy", "NumPy"},        {".dot", "Graphviz"},
    {".zip", "ZIP"}};

}  // namespace

std::vector<std::string> CheckExtension(const NamedPath& file,
                                        std::string_view format) {
  const std::string own = absl::AsciiStrToLower(
      std::filesystem::path(file.path).extension().string());
  // That has one column, so it needs no separator.
  if (format == "plain text" && (own == ".csv" || own == ".tsv")) return {};
  for (const auto& [extension, named] : kExtensions) {
    if (extension != own || named == format) continue;
    return {file.name + " writes " + std::string(format) +
            ", though the name " + Quoted(file.path) + " suggests " +
            std::string(named)};
  }
  return {};
}

}  // namespace lockstep::experiment
