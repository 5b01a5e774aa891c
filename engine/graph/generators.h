// Graphs described by one string, such as "grid:100x100" or "gnm:n=1e6,m=8e6".
// The graph depends on the string alone, never on the number of threads. Its
// labels are 0 to n - 1.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

struct GeneratorInfo {
  std::string_view name;
  std::string_view syntax;
  std::string_view summary;
};

std::span<const GeneratorInfo> Generators();

// Whether `spec` starts with a generator's name and a colon. The rest may still
// be wrong.
bool IsGeneratorSpec(std::string_view spec);

// "; did you mean 'grid'?" if `spec` has a near miss before its colon, else "".
std::string SuggestGenerator(std::string_view spec);

// A senseless spec is an invalid argument, and a graph that would not fit in
// memory is a limit error. Both come before any long work.
absl::StatusOr<Graph> Generate(std::string_view spec);

}  // namespace lockstep
