#include <numeric>
#include <stdexcept>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>

namespace lockstep {
namespace {

TEST_CASE("a loop visits each index once, and threads have their own numbers") {
  for (const size_t threads : {1, 2, 8}) {
    WithThreads(threads, [&] {
      CHECK(ThreadCount() == threads);
      for (const size_t count : {0, 1, 100000}) {
        std::vector<int> visits(count);
        std::vector<size_t> shares(threads);
        ParallelFor(count, 16, [&](size_t begin, size_t end) {
          for (size_t i = begin; i < end; ++i) ++visits[i];
          shares.at(ThreadIndex()) += end - begin;
        });
        CHECK(visits == std::vector<int>(count, 1));
        CHECK(std::reduce(shares.begin(), shares.end()) == count);
      }
    });
  }
}

TEST_CASE("a range within the grain is not split") {
  std::vector<size_t> sizes;
  ParallelFor(50, 50,
              [&](size_t begin, size_t end) { sizes.push_back(end - begin); });
  CHECK(sizes == std::vector<size_t>{50});
}

TEST_CASE("an exception leaves the loop") {
  const auto body = [](size_t begin, size_t end) {
    if (begin <= 777 && 777 < end) throw std::runtime_error("at 777");
  };
  CHECK_THROWS_WITH(WithThreads(4, [&] { ParallelFor(1000, 1, body); }),
                    "at 777");
}

}  // namespace
}  // namespace lockstep
