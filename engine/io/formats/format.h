// The file formats. Each has a file of its own, and a row in format.cc.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/output_file.h>
#include <lockstep/engine/io/text_input.h>

namespace lockstep::formats {

// The start of a file, to tell its format by.
struct Sample {
  explicit Sample(const TextInput& input);

  std::string_view text;
  // Without the blanks around them. A line that may go on is left out, unless
  // it is the only one.
  std::vector<std::string_view> lines;
  bool complete;          // Whether this is the whole file.
  std::string extension;  // In lower case, with its dot.

  // The first `count` lines that are neither blank nor start with a character
  // of `comment`.
  std::vector<std::string_view> Rows(std::string_view comment,
                                     size_t count) const;
};

// How many rows may stand above a format's header, as a title.
inline constexpr size_t kTitleRows = 3;

using Warnings = std::vector<std::string>;

// Any function may be null. Readers and writers throw a Failure.
struct Format {
  std::string_view name;
  std::string_view summary;
  std::string_view extensions;  // Those that choose it for writing.
  bool (*matches)(const Sample&);
  LoadedGraph (*read)(TextInput&, const LoadOptions&);
  Warnings (*write)(const Graph&, OutputFile&);
};

// In the order in which they are tried.
std::span<const Format> AllFormats();

// The format of a file's content: an edge list, if nothing else. Refuses what
// is plainly not a graph that we read.
const Format& Detect(const TextInput& input);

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

// graph6 and sparse6.
bool IsGraph6(const Sample& sample);
LoadedGraph ReadGraph6(TextInput& input, const LoadOptions& options);

Warnings WriteDot(const Graph& graph, OutputFile& file);

}  // namespace lockstep::formats
