// The file formats. Each has a file of its own, and a row in format.cc.
//
// Detect shows a sample of the text to each format in turn, and the first that
// recognises it reads it. A reader hands its edges to NumberedEdges if the
// format numbers its nodes, to NamedEdges if it declares them by id, and else
// to LabeledEdges. Weights go to a WeightLog, and further names to NodeNames.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/output_file.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::formats {

using tables::kTitleRows;
using tables::Sample;
using Warnings = std::vector<std::string>;

// The fields of LoadOptions that a reader heeds.
enum Takes : unsigned {
  kColumns = 1,
  kBipartite = 2,
  kLabels = 4,
  kWeights = 8,
  kNamedWeights = 16
};

// What a format is recognised by.
enum class Sign {
  kKeyword,
  kRows,  // Only how its rows look, so that --columns overrules it.
};

// Readers and writers throw a Failure.
using Recogniser = bool(const Sample&);
using Reader = LoadedGraph(TextInput&, const LoadOptions&);
using Writer = Warnings(const Graph&, OutputFile&);

// Any function may be null.
struct Format {
  std::string_view name;
  // For a format without a reader, this ends the sentence "FILE is ...".
  std::string_view summary;
  Recogniser* matches;
  Sign sign;
  Reader* read;
  unsigned takes;
  Writer* write;
  std::string_view extensions;  // Those that choose it for writing.
};

// In the order in which they are tried.
std::span<const Format> AllFormats();

// The format of a file's content: an edge list, if nothing else, whose reader
// weighs the evidence further. Refuses a format that has no reader.
const Format& Detect(const TextInput& input, const LoadOptions& options);

// A format that can be read, or written. Refuses any other name.
const Format& ReadableFormat(std::string_view name);
const Format& WritableFormat(std::string_view name);
// The format that a path's extension asks for.
const Format& FormatForPath(const std::string& path);

Recogniser IsAdjacencyList, IsDenseMatrix, IsDimacs, IsEdgeIndex, IsGexf, IsGml,
    IsGraph6, IsGraphMl, IsJson, IsLigra, IsMatrixMarket, IsMetis,
    IsMultilineList, IsPajek, IsRutherfordBoeing, IsSif;
Reader ReadAdjacencyList, ReadDenseMatrix, ReadDimacs, ReadEdgeIndex, ReadGexf,
    ReadGml, ReadGraph6, ReadGraphMl, ReadLigra, ReadMatrixMarket, ReadMetis,
    ReadMultilineList, ReadNodeLink, ReadPajek, ReadRutherfordBoeing, ReadSif;
Writer WriteDot, WriteGraphMl, WriteMatrixMarket, WriteMetis;

// Whether a row too long for the sample is followed by much shorter ones.
Recogniser StartsWithHub;

// Files that are not read, and would else be taken for edge lists (foreign.cc).
Recogniser IsCountedList, IsDot, IsGdf, IsHmetis, IsHtml, IsLeda, IsLfsPointer,
    IsLgl, IsSteinLib, IsTgf, IsTulip, IsUcinet, IsVna, IsXml;

}  // namespace lockstep::formats
