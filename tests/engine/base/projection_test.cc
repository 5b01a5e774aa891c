#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/projection.h>

namespace lockstep {
namespace {

TEST_CASE("a projected loop does all its work, and pays for each fork") {
  std::vector<int> visits(1000);
  std::vector<int> tasks(8);
  // Beside a fork of a year, the time of the tasks does not show.
  constexpr double kYear = 3e7;
  const Projection projection = Project(8, kYear, [&] {
    CHECK(ThreadCount() == 8);
    for (int loop = 0; loop < 2; ++loop) {
      ParallelFor(visits.size(), 1, [&](size_t begin, size_t end) {
        ++tasks.at(ThreadIndex());
        for (size_t i = begin; i < end; ++i) ++visits[i];
      });
    }
  });
  CHECK(visits == std::vector<int>(1000, 2));
  for (const int count : tasks) CHECK(count >= 2);
  CHECK(projection.loop_seconds ==
        doctest::Approx(2 * 3 * kYear).epsilon(0.001));
}

}  // namespace
}  // namespace lockstep
