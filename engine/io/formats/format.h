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

// Any function may be null. Readers and writers throw a Failure.
struct Format {
  std::string_view name;
  // For a format without a reader, this ends the sentence "FILE is ...".
  std::string_view summary;
  bool (*matches)(const Sample&);
  Sign sign;
  LoadedGraph (*read)(TextInput&, const LoadOptions&);
  unsigned takes;
  Warnings (*write)(const Graph&, OutputFile&);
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

bool IsMatrixMarket(const Sample& sample);
LoadedGraph ReadMatrixMarket(TextInput& input, const LoadOptions& options);
Warnings WriteMatrixMarket(const Graph& graph, OutputFile& file);

bool IsMetis(const Sample& sample);
LoadedGraph ReadMetis(TextInput& input, const LoadOptions& options);
Warnings WriteMetis(const Graph& graph, OutputFile& file);

// DIMACS, DIMACS9 and PACE.
bool IsDimacs(const Sample& sample);
LoadedGraph ReadDimacs(TextInput& input, const LoadOptions& options);

bool IsPajek(const Sample& sample);
LoadedGraph ReadPajek(TextInput& input, const LoadOptions& options);

bool IsGml(const Sample& sample);
LoadedGraph ReadGml(TextInput& input, const LoadOptions& options);

bool IsGraphMl(const Sample& sample);
LoadedGraph ReadGraphMl(TextInput& input, const LoadOptions& options);
Warnings WriteGraphMl(const Graph& graph, OutputFile& file);

bool IsGexf(const Sample& sample);
LoadedGraph ReadGexf(TextInput& input, const LoadOptions& options);

LoadedGraph ReadNodeLink(TextInput& input, const LoadOptions& options);

bool IsRutherfordBoeing(const Sample& sample);
LoadedGraph ReadRutherfordBoeing(TextInput& input, const LoadOptions& options);

bool IsLigra(const Sample& sample);
LoadedGraph ReadLigra(TextInput& input, const LoadOptions& options);

bool IsAdjacencyList(const Sample& sample);
// Whether a row too long for the sample is followed by much shorter ones.
bool StartsWithHub(const Sample& sample);
LoadedGraph ReadAdjacencyList(TextInput& input, const LoadOptions& options);

bool IsMultilineList(const Sample& sample);
LoadedGraph ReadMultilineList(TextInput& input, const LoadOptions& options);

bool IsDenseMatrix(const Sample& sample);
LoadedGraph ReadDenseMatrix(TextInput& input, const LoadOptions& options);

bool IsEdgeIndex(const Sample& sample);
LoadedGraph ReadEdgeIndex(TextInput& input, const LoadOptions& options);

bool IsSif(const Sample& sample);
LoadedGraph ReadSif(TextInput& input, const LoadOptions& options);

// graph6 and sparse6.
bool IsGraph6(const Sample& sample);
LoadedGraph ReadGraph6(TextInput& input, const LoadOptions& options);

Warnings WriteDot(const Graph& graph, OutputFile& file);

}  // namespace lockstep::formats
