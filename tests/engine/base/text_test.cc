#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/text.h>

namespace lockstep {
namespace {

TEST_CASE("whole numbers are read exactly") {
  CHECK(ParseWholeNumber("0") == 0U);
  CHECK(ParseWholeNumber("1e6") == 1000000U);
  CHECK(ParseWholeNumber("1.5E+03") == 1500U);
  CHECK(ParseWholeNumber("12.0") == 12U);
  CHECK(ParseWholeNumber("1200e-2") == 12U);
  CHECK(ParseWholeNumber("18446744073709551615") == UINT64_MAX);
  for (const std::string text : {"", "-1", "1.5", "1e-1", "1e", "e3", "1e20",
                                 " 1", "1.0.0", "18446744073709551616"}) {
    CAPTURE(text);
    CHECK_FALSE(ParseWholeNumber(text).has_value());
  }
}

TEST_CASE("text is shown without control characters or broken UTF-8") {
  CHECK(Printable("Žn 电") == "Žn 电");
  CHECK(Printable("a\x1b[\n") == "a\\x1b[\\x0a");
  CHECK(Printable("\xe9t\xc0\xaf\xe7\x94") == "\\xe9t\\xc0\\xaf\\xe7\\x94");
  CHECK(Quoted("a b") == "'a b'");
  CHECK(Quoted(std::string(500, 'x')) == "'" + std::string(120, 'x') + "...'");
}

TEST_CASE("only a near name is suggested") {
  const std::vector<std::string> names = {"flood", "luby", "bfs"};
  CHECK(Suggestion("Lubby", names) == "; did you mean 'luby'?");
  CHECK(Suggestion("sparsify", names).empty());
}

}  // namespace
}  // namespace lockstep
