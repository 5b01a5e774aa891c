// What the names of packed files say.

#include <filesystem>

#include <absl/strings/ascii.h>

#include <lockstep/engine/io/streams/streams.h>

namespace lockstep::streams {
namespace {

bool IsOneOf(const std::string& word, const std::string& words) {
  return !word.empty() &&
         (" " + words + " ").find(" " + word + " ") != std::string::npos;
}

}  // namespace

std::string WithoutCompressionSuffix(const std::string& name) {
  const size_t dot = name.rfind('.');
  const bool compressed =
      dot != std::string::npos &&
      IsOneOf(absl::AsciiStrToLower(name.substr(dot)), ".gz .bz2 .xz .zst");
  return compressed ? name.substr(0, dot) : name;
}

int GraphLikelihood(const std::string& path) {
  const std::filesystem::path lower =
      absl::AsciiStrToLower(WithoutCompressionSuffix(path));
  const std::string name = lower.filename();
  const std::string extension = lower.extension();
  const std::string prefix = name.substr(0, name.find('.'));
  // SuiteSparse has NAME/NAME.mtx, and KONECT out.NAME.
  if (prefix == "out") return 3;
  if (extension == ".mtx" && lower.stem() == lower.parent_path().filename())
    return 3;
  if (prefix.empty() || lower.string().find("__macosx/") != std::string::npos ||
      IsOneOf(prefix, "readme meta ent rel license licence copying citation") ||
      IsOneOf(extension, ".html .htm .md .pdf .png .jpg .json .bib")) {
    return 0;
  }
  const bool named_as_graph =
      name.find("edge") != std::string::npos ||
      IsOneOf(
          extension,
          ".mtx .el .graph .metis .gml .graphml .net .gr .col .clq .g6 .s6");
  return named_as_graph ? 2 : 1;
}

}  // namespace lockstep::streams
