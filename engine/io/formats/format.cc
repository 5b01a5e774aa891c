#include <algorithm>
#include <array>

#include <absl/strings/str_join.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/tables/edge_layout.h>
#include <lockstep/engine/io/tables/edge_list.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::formats {
namespace {

using enum Sign;
using tables::ReadEdgeList;

constexpr unsigned kTable = kColumns | kBipartite | kNamedWeights;
constexpr unsigned kAttributes = kLabels | kNamedWeights;

// A page about a graph may quote one, so pages come first. Then come the
// formats with keywords, and last those that only the shape of their rows gives
// away.
constexpr auto kFormats = std::to_array<Format>({
    {"html", "an HTML page; the download may have failed", IsHtml},
    {"json", "node-link JSON, as NetworkX and D3 write it", IsJson, kKeyword,
     ReadNodeLink, kAttributes},
    {"lfs", "a Git LFS pointer, not the file that it stands for", IsLfsPointer},
    {"dot", "Graphviz's DOT language, which lockstep only writes", IsDot,
     kKeyword, nullptr, 0, WriteDot, ".dot .gv"},
    {"graphml", "GraphML", IsGraphMl, kKeyword, ReadGraphMl, kAttributes,
     WriteGraphMl, ".graphml .xml"},
    {"gexf", "GEXF", IsGexf, kKeyword, ReadGexf, kAttributes},
    {"xml", "XML, but not GraphML or GEXF", IsXml},
    {"mtx", "Matrix Market, coordinate", IsMatrixMarket, kKeyword,
     ReadMatrixMarket, kWeights, WriteMatrixMarket, ".mtx .mm"},
    {"rb", "Rutherford-Boeing and Harwell-Boeing", IsRutherfordBoeing, kKeyword,
     ReadRutherfordBoeing},
    {"gml", "GML", IsGml, kKeyword, ReadGml, kAttributes, nullptr, ".gml"},
    {"pajek", "Pajek", IsPajek, kKeyword, ReadPajek, kLabels | kWeights,
     nullptr, ".net .paj"},
    {"ligra", "Ligra's AdjacencyGraph", IsLigra, kKeyword, ReadLigra},
    {"dimacs", "DIMACS .col and .clq", IsDimacs, kKeyword, ReadDimacs, kWeights,
     nullptr, ".col .clq .dimacs"},
    {"dimacs9", "DIMACS9 .gr", nullptr, kKeyword, ReadDimacs, kWeights, nullptr,
     ".gr"},
    {"pace", "PACE .gr", nullptr, kKeyword, ReadDimacs, kWeights},
    {"dl", "a UCINET DL file; export it as Pajek", IsUcinet, kRows},
    {"vna",
     "a NetDraw VNA file, with sections of nodes and ties; export it as Pajek",
     IsVna, kRows},
    {"gdf", "a GDF file, with sections of nodes and edges; export it as GEXF",
     IsGdf, kRows},
    {"leda", "a LEDA graph; export it as GML", IsLeda, kRows},
    {"tlp", "a Tulip graph; export it as GML", IsTulip, kRows},
    {"stp", "a SteinLib file; keep only the numbers of its E lines", IsSteinLib,
     kRows},
    {"tgf",
     "a TGF file, with sections of nodes and edges; keep only the rows below "
     "its '#'",
     IsTgf, kRows},
    {"lgl",
     "an LGL file, with neighbours under each '# node'; export it as NCOL",
     IsLgl, kRows},
    {"graph6", "graph6; the first graph", IsGraph6, kKeyword, ReadGraph6, 0,
     nullptr, ".g6"},
    {"sparse6", "sparse6; the first graph", nullptr, kKeyword, ReadGraph6, 0,
     nullptr, ".s6"},
    {"sif", "Cytoscape's SIF: a node, a relation, other nodes", IsSif, kRows,
     ReadSif},
    {"matrix", "a dense adjacency matrix", IsDenseMatrix, kRows,
     ReadDenseMatrix, kBipartite | kWeights},
    {"multiline-adjlist", "NetworkX's multi-line adjacency list",
     IsMultilineList, kRows, ReadMultilineList},
    {"metis", "METIS", IsMetis, kRows, ReadMetis, kWeights, WriteMetis,
     ".graph .metis"},
    {"hmetis", "a hypergraph in the format of hMETIS, not a plain graph",
     IsHmetis, kRows},
    {"edge-index", "a row of sources above a row of targets", IsEdgeIndex,
     kRows, ReadEdgeIndex},
    {"counted",
     "an adjacency list with each node's degree in its second column; remove "
     "that column",
     IsCountedList, kRows},
    {"adjlist", "a node and its neighbours a line",
     [](const Sample& sample) {
       return StartsWithHub(sample) || IsAdjacencyList(sample);
     },
     kRows, ReadAdjacencyList},

    {"edgelist", "two labels a line, separated by blanks", nullptr, kRows,
     ReadEdgeList, kTable, tables::WriteEdgeList},
    {"snap", "an edge list with SNAP's comments", nullptr, kRows, ReadEdgeList,
     kTable},
    {"konect", "an edge list with KONECT's comments", nullptr, kRows,
     ReadEdgeList, kTable},
    {"csv", "a table with commas or semicolons", nullptr, kRows, ReadEdgeList,
     kTable, tables::WriteCsv, ".csv"},
    {"tsv", "a table with tabs", nullptr, kRows, ReadEdgeList, kTable,
     tables::WriteTsv, ".tsv"},
    {"xlsx", "a table in an Excel workbook", nullptr, kRows, ReadEdgeList,
     kTable},
});

template <class Function>
const Format& Named(std::string_view name, Function Format::*function,
                    const char* verb) {
  std::vector<std::string> names;
  for (const Format& format : kFormats) {
    if (format.*function == nullptr) continue;
    if (IsKeyword(name, format.name)) return format;
    names.emplace_back(format.name);
  }
  FailInput(std::string("cannot ") + verb + " the format " + Quoted(name) +
            "; the formats are: " + absl::StrJoin(names, ", "));
}

}  // namespace

std::span<const Format> AllFormats() { return kFormats; }

const Format& Detect(const TextInput& input, const LoadOptions& options) {
  const Format& edge_list = ReadableFormat("edgelist");
  if (input.head().starts_with(tables::kNoHeaderComment)) return edge_list;
  const Sample sample(input);
  for (const Format& format : kFormats) {
    if (format.sign == kRows && !options.columns.empty()) continue;
    if (format.matches == nullptr || !format.matches(sample)) continue;
    if (format.read != nullptr) return format;
    FailInput(input.name() + (format.write != nullptr ? " is in " : " is ") +
              std::string(format.summary) +
              (format.sign == kRows ? " (or give " + Spell("columns", "1,2") +
                                          " if it is an edge list)"
                                    : ""));
  }
  return edge_list;
}

const Format& ReadableFormat(std::string_view name) {
  return Named(name, &Format::read, "read");
}

const Format& WritableFormat(std::string_view name) {
  return Named(name, &Format::write, "write");
}

const Format& FormatForPath(const std::string& path) {
  const std::string extension = tables::ExtensionOf(path);
  for (const Format& format : kFormats) {
    if (IsAmong(extension, format.extensions))
      return WritableFormat(format.name);
  }
  // Other programs would misread plain text under such a name.
  if (IsAmong(extension,
              ".gz .tgz .bz2 .xz .zst .zip .tar .json .gexf .xlsx .sif")) {
    FailInput("cannot write " + extension +
              " files; use a name such as graph.txt");
  }
  return WritableFormat("edgelist");
}

}  // namespace lockstep::formats
