// What the names and the first bytes of packed files say.
//
// Of an archive's members, SuiteSparse's and KONECT's come first, then names
// with a graph's extension or with "edge" in them. READMEs and metadata are
// passed over.

#include <filesystem>
#include <utility>

#include <absl/strings/ascii.h>

#include <lockstep/engine/io/packing/packing.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::packing {

std::string WithoutCompressionSuffix(const std::string& name) {
  const size_t dot = name.rfind('.');
  const bool compressed =
      dot != std::string::npos &&
      IsAmong(absl::AsciiStrToLower(name.substr(dot)), ".gz .bz2 .xz .zst");
  return compressed ? name.substr(0, dot) : name;
}

std::string_view BinaryKind(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (start.starts_with("X\n\0\0\0"sv) ||
      IsAmong(start.substr(0, 5), "RDX2\n RDX3\n RDA2\n RDA3\n")) {
    return "R data; write its edges with write.csv, or with igraph's "
           "write_graph";
  }
  for (const auto& [magic, kind] :
       {std::pair("\x93NUMPY",
                  "a NumPy array; write it as text with numpy.savetxt"),
        {"\xd0\xcf\x11\xe0",
         "an old or encrypted Office file; save it as .xlsx without a "
         "password, or as CSV"},
        {"\x89HDF\r\n", "an HDF5 file; export its edges as CSV"},
        {"MATLAB 5.0 MAT", "a MATLAB file; write its matrix as Matrix Market"},
        {"MATLAB 7.3 MAT", "a MATLAB file; write its matrix as Matrix Market"},
        {"PAR1\x15", "a Parquet file; export it as CSV"},
        {"\x80\x04\x95", "a Python pickle; export its edges as CSV"},
        {"\x80\x05\x95", "a Python pickle; export its edges as CSV"},
        {"7z\xbc\xaf", "a 7-Zip archive; unpack it first"},
        {"Rar!\x1a", "a RAR archive; unpack it first"}}) {
    if (start.starts_with(magic)) return kind;
  }
  return "";
}

std::string_view ArchiveKind(const std::string& member) {
  if (member.ends_with(".npy"))
    return "an archive of NumPy arrays; write the graph with numpy.savetxt or "
           "scipy.io.mmwrite";
  if (member == "Project_xml" || member.ends_with(".gephi"))
    return "a Gephi project; open it in Gephi and export the graph as GEXF";
  if (member == "xl/workbook.bin")
    return "a binary Excel workbook; save it as .xlsx";
  if (member == "META-INF/manifest.xml")
    return "an OpenDocument file; save it as .xlsx or CSV";
  return "";
}

int GraphLikelihood(const std::string& path) {
  const std::filesystem::path lower =
      absl::AsciiStrToLower(WithoutCompressionSuffix(path));
  const std::string name = lower.filename();
  const std::string extension = lower.extension();
  const std::string prefix = name.substr(0, name.find('.'));
  // SuiteSparse has NAME/NAME.mtx or .rb, and KONECT out.NAME.
  if (prefix == "out" || (IsAmong(extension, ".mtx .rb") &&
                          lower.stem() == lower.parent_path().filename())) {
    return kAnyMember + 2;
  }
  if (prefix.empty() || lower.string().find("__macosx/") != std::string::npos ||
      IsAmong(prefix, "readme meta ent rel license licence copying citation") ||
      IsAmong(extension, ".html .htm .md .pdf .png .jpg .bib .npy")) {
    return 0;
  }
  // JSON beside other files more often describes them.
  if (extension == ".json") return kAnyMember - 1;
  const bool named_as_graph =
      name.find("edge") != std::string::npos ||
      IsAmong(extension,
              ".mtx .el .graph .metis .gml .graphml .net .gr .col .clq .g6 .s6 "
              ".gexf .sif .adjlist .rb");
  return named_as_graph ? kAnyMember + 1 : kAnyMember;
}

}  // namespace lockstep::packing
