#include <array>
#include <random>
#include <string>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::testing {
namespace {

// All that reading `row` comes to.
std::string EffectsOf(const std::string& row, const tables::EdgeLayout& layout,
                      uint64_t& plain) {
  const std::string padded = row + std::string(kBlockPadding, '\0');
  std::string_view block(padded.data(), row.size());
  LabeledEdges edges(1);
  tables::RowNotes notes;
  try {
    ReadEdgeRows(block, layout, edges, 0, notes);
  } catch (const LineError& error) {
    return "error in line " + std::to_string(error.line);
  }
  const Graph graph = std::move(edges).Build().graph;
  std::string effects = absl::StrCat(graph.edges(), " ", notes.missing.size(),
                                     " ", notes.row_like_comments);
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    effects += "|" + graph.labels().Text(node);
  }
  LabeledEdges unused(1);
  plain += TakePlainRows(block, layout, unused, 0);
  return effects;
}

TEST_CASE("the fast way reads a row as the careful way does") {
  constexpr std::array kPieces = {
      "a",  "from", "to", "12345678", "7", "007", "1.0", "1e3",       "-",
      "NA", "null", "#",  "%",        "(", ")",   "\"",  "\xc3\xa9",  " ",
      "\t", ",",    ";",  "\x01",     "!", "::",  "n1",  "protein-id"};
  std::mt19937 random(1);
  const auto cell = [&] {
    std::string text = kPieces[random() % kPieces.size()];
    while (random() % 3 == 0) text += kPieces[random() % kPieces.size()];
    return text;
  };
  uint64_t plain = 0;
  uint64_t plain_when_padded = 0;
  for (int i = 0; i < 6000; ++i) {
    const char separator = " \t,;"[random() % 4];
    tables::EdgeLayout layout;
    layout.separator = separator;
    layout.header = std::string("from") + separator + "to";
    layout.numeric = random() % 3 == 0;
    std::string row = cell() + separator + cell();
    if (random() % 3 == 0) row += separator + cell();
    row += random() % 4 == 0 ? "\r\n" : "\n";
    CAPTURE(row);
    CAPTURE(layout.numeric);
    // Padding means nothing, but only the careful way takes it.
    REQUIRE(EffectsOf(row, layout, plain) ==
            EffectsOf(" " + row, layout, plain_when_padded));
  }
  CHECK(plain > 500);
  CHECK(plain_when_padded == 0);
}

}  // namespace
}  // namespace lockstep::testing
