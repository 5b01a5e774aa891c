#include <algorithm>
#include <array>
#include <filesystem>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edge_list.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/lines.h>

namespace lockstep::formats {
namespace {

constexpr auto kFormats = std::to_array<Format>({
    {"mtx", "Matrix Market, coordinate", ".mtx .mm", IsMatrixMarket,
     ReadMatrixMarket, WriteMatrixMarket},
    {"graphml", "GraphML", ".graphml .xml", IsGraphMl, ReadGraphMl,
     WriteGraphMl},
    {"gml", "GML", ".gml", IsGml, ReadGml, nullptr},
    {"pajek", "Pajek", ".net .paj", IsPajek, ReadPajek, nullptr},
    {"dimacs", "DIMACS .col and .clq", ".col .clq .dimacs", IsDimacs,
     ReadDimacs, nullptr},
    {"dimacs9", "DIMACS9 .gr", ".gr", nullptr, ReadDimacs, nullptr},
    {"pace", "PACE .gr", "", nullptr, ReadDimacs, nullptr},
    {"graph6", "graph6; the first graph", ".g6", IsGraph6, ReadGraph6, nullptr},
    {"sparse6", "sparse6; the first graph", ".s6", nullptr, ReadGraph6,
     nullptr},
    {"metis", "METIS", ".graph .metis", IsMetis, ReadMetis, WriteMetis},
    {"edgelist", "two labels a line, separated by blanks", "", nullptr,
     ReadEdgeList, WriteEdgeList},
    {"snap", "an edge list with SNAP's comments", "", nullptr, ReadEdgeList,
     nullptr},
    {"konect", "an edge list with KONECT's comments", "", nullptr, ReadEdgeList,
     nullptr},
    {"csv", "a table with commas or semicolons", ".csv", nullptr, ReadEdgeList,
     WriteCsv},
    {"tsv", "a table with tabs", ".tsv", nullptr, ReadEdgeList, WriteTsv},
    {"dot", "Graphviz", ".dot .gv", nullptr, nullptr, WriteDot},
});

std::string ExtensionOf(const std::string& path) {
  return absl::AsciiStrToLower(
      std::filesystem::path(path).extension().string());
}

bool HasWord(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    if (TakeWord(words) == word) return true;
  }
  return false;
}

// What the file is, if that would be misread as an edge list.
std::string_view ForeignKind(const Sample& sample) {
  const auto rows = sample.Rows("#%/", 2);
  if (rows.empty()) return "";
  const std::string first = absl::AsciiStrToLower(std::string(rows[0]));
  const auto starts = [&](std::string_view starts_of_row) {
    while (!starts_of_row.empty()) {
      if (first.starts_with(TakeWord(starts_of_row))) return true;
    }
    return false;
  };
  std::string_view rest = first;
  const std::string_view word = TakeWord(rest);
  if (first.starts_with("<!doctype html") ||
      starts("<html <head <body <meta <script <div <title") ||
      (starts("<!-- <?xml") &&
       sample.text.find("<html") != std::string_view::npos)) {
    return "an HTML page; the download may have failed";
  }
  if (starts("<?xml <!-- <!doctype <gexf <svg")) return "XML, but not GraphML";
  if (starts("{\" [{ [[ [\"") || first == "{" || first == "[") return "JSON";
  if (first.starts_with("version https://git-lfs")) {
    return "a Git LFS pointer, not the file that it stands for";
  }
  if (HasWord("graph digraph strict graph{ digraph{", word) &&
      (first.find('{') != std::string::npos || rows.back().starts_with('{'))) {
    return "in the DOT language, which lockstep only writes";
  }
  return "";
}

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

Sample::Sample(const TextInput& input)
    : text(input.head()),
      complete(input.head_is_everything()),
      extension(ExtensionOf(input.source().file_name())) {
  for (std::string_view rest = text; !rest.empty();) {
    lines.push_back(TrimBlanks(TakeLine(rest)));
  }
  if (!complete && lines.size() > 1) lines.pop_back();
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

std::span<const Format> AllFormats() { return kFormats; }

const Format& Detect(const TextInput& input) {
  const Sample sample(input);
  const std::string_view foreign = ForeignKind(sample);
  for (const Format& format : kFormats) {
    // A page about a graph may quote one, and only GraphML is also XML.
    if (!foreign.empty() &&
        (format.name != "graphml" || !foreign.starts_with("XML")))
      continue;
    if (format.matches != nullptr && format.matches(sample)) return format;
  }
  if (!foreign.empty()) FailInput(input.name() + " is " + std::string(foreign));
  return ReadableFormat("edgelist");
}

const Format& ReadableFormat(std::string_view name) {
  return Named(name, &Format::read, "read");
}

const Format& WritableFormat(std::string_view name) {
  return Named(name, &Format::write, "write");
}

const Format& FormatForPath(const std::string& path) {
  const std::string extension = ExtensionOf(path);
  for (const Format& format : kFormats) {
    if (HasWord(format.extensions, extension))
      return WritableFormat(format.name);
  }
  // Other programs would misread plain text under such a name.
  if (HasWord(".gz .tgz .bz2 .xz .zst .zip .tar .json .gexf", extension)) {
    FailInput("cannot write " + extension +
              " files; use a name such as graph.txt");
  }
  return WritableFormat("edgelist");
}

}  // namespace lockstep::formats
