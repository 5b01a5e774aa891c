// The libFuzzer target of scripts/fuzz. The ordinary tests run it too.

#include "tests/fuzz/readers.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/node_table.h>
#include <lockstep/engine/io/packing/workbook.h>
#include <lockstep/engine/io/tables/node_rows.h>

namespace lockstep::testing {
namespace {

std::string FaultIn(const absl::Status& status) {
  return status.ok() || absl::IsInvalidArgument(status) ||
                 absl::IsResourceExhausted(status)
             ? ""
             : status.ToString();
}

std::string FaultIn(const absl::StatusOr<LoadedGraph>& loaded) {
  if (!loaded.ok()) return FaultIn(loaded.status());
  const Graph& graph = loaded->graph;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (node < 200 && graph.labels().Find(graph.labels().Text(node)) != node) {
      return "a label does not lead back to its node";
    }
    NodeIndex least = 0;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < least || neighbor == node || neighbor >= graph.nodes()) {
        return "a row is not sorted, simple and in range";
      }
      const auto back = graph.neighbors(neighbor);
      if (!std::binary_search(back.begin(), back.end(), node))
        return "an arc has no reverse";
      least = neighbor + 1;
    }
  }
  return "";
}

// As a table of inputs, and as a subset.
std::string FaultAsNodes(std::string_view bytes) {
  const Labels labels(6);
  constexpr std::array<InputColumn, 2> kColumns = {
      {{"weight", InputColumn::Kind::kReal, true},
       {"to", InputColumn::Kind::kId, true}}};
  return FaultIn(ParseNodeTable("t", bytes, labels,
                                std::span(kColumns).first(1 + bytes.size() % 2))
                     .status()) +
         FaultIn(Guarded([&] {
           TextInput input(MemorySource("t", std::string(bytes)));
           tables::NodeRows(input, labels, {})
               .ForEach([](const FileLine&, NodeIndex) {});
           return absl::OkStatus();
         }));
}

// As a workbook's sheet, which random changes to a zip archive seldom reach.
std::string FaultAsSheet(std::string_view bytes) {
  if (!bytes.starts_with("<worksheet")) return "";
  return FaultIn(Guarded([&] {
    packing::WorkbookParts parts;
    const auto add = [&](const char* name, std::string_view text) {
      parts[name].assign(text.begin(), text.end());
    };
    add("xl/workbook.xml",
        "<workbook><sheets><sheet id='a'/></sheets><calcPr "
        "fullCalcOnLoad='1'/></workbook>");
    add("xl/_rels/workbook.xml.rels",
        "<r><r id='a' type='/worksheet' target='a.xml'/></r>");
    add("xl/sharedstrings.xml", "<sst><si><t>from</t></si></sst>");
    add("xl/a.xml", bytes);
    const uint64_t size = bytes.size();
    packing::ReadSheet(parts, "g", {&size});
    return absl::OkStatus();
  }));
}

}  // namespace

std::string FaultOnReading(std::string_view bytes) {
  static const auto kAll = Formats();
  constexpr std::array kNames = {"g",         "g.graph", "g.mtx", "g.csv",
                                 "g.g6",      "g.gr",    "out.g", "g.sif",
                                 "g.adjlist", "g.tgf",   "g.lgl"};
  const char* name = kNames[bytes.size() % kNames.size()];
  const std::string format(kAll[bytes.size() % kAll.size()].name);
  constexpr std::array kColumnChoices = {"", "", "", "1,2,if=3",
                                         "to,from,skip-empty"};
  return FaultAsNodes(bytes) + FaultAsSheet(bytes) +
         FaultIn(LoadGraphFromBytes(name, std::string(bytes))) +
         FaultIn(LoadGraphFromBytes(
             name, std::string(bytes),
             {.columns = kColumnChoices[bytes.size() % kColumnChoices.size()],
              .weights = "auto"})) +
         FaultIn(
             LoadGraphFromBytes(name, std::string(bytes),
                                {.format = format,
                                 .labels = bytes.size() % 2 == 0 ? "auto" : "",
                                 .bipartite = bytes.size() % 7 == 0}));
}

}  // namespace lockstep::testing

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  // A few bytes can declare many nodes, which is slow but no fault.
  lockstep::SetMemoryLimit(size_t{8} << 20);
  const std::string fault = lockstep::testing::FaultOnReading({data, size});
  if (fault.empty()) return 0;
  std::cerr << fault << '\n';
  std::abort();
}
