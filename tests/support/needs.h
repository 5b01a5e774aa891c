// Tests that need something which a machine may lack. Written as
// TEST_CASE("..." * NeedsRealGraphs()), such a test is skipped without it.
// CTest runs each kind of them apart from the rest, and reports it as skipped
// too.
#pragma once

#include <cstdlib>

#include <doctest/doctest.h>

namespace lockstep::testing {

struct Needs {
  const char* kind;  // As tests/CMakeLists.txt names it.
  bool present;

  void fill(doctest::detail::TestCase& test) const {
    test.m_test_suite = kind;
    test.m_skip = !present;
  }
};

inline Needs NeedsRealGraphs() {
  const char* folder = std::getenv("LOCKSTEP_REAL_GRAPHS");
  return {"needs_real_graphs", folder != nullptr && *folder != '\0'};
}

}  // namespace lockstep::testing
