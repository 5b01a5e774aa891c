#include <algorithm>

#include <doctest/doctest.h>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>

namespace lockstep {
namespace {

TEST_CASE("a buffer starts as zeros and keeps its contents when moved") {
  for (const size_t size : {1, 1000, 1 << 20}) {
    Buffer<int> buffer(size);
    CHECK(std::count(buffer.begin(), buffer.end(), 0) == size);
    buffer[size - 1] = 7;
    Buffer<int> other(3);
    other = std::move(buffer);
    CHECK(Buffer<int>::CopyOf(other)[size - 1] == 7);
  }
}

TEST_CASE("the limit counts what is held, and no longer what is freed") {
  SetMemoryLimit(1000);
  {
    const CountedVector<char> held(600);
    CHECK_THROWS_AS(Buffer<char>(600).size(), Failure);
    CHECK_THROWS_WITH(RequireMemory(401, "the table"),
                      doctest::Contains("the table needs 401 bytes"));
    CHECK_NOTHROW(RequireMemory(400, "the table"));
  }
  CHECK(Buffer<char>(1000).size() == 1000);
  SetMemoryLimit(0);
}

TEST_CASE("a size that overflows is refused") {
  CHECK_THROWS_AS(AllocateZeroed(size_t{1} << 61, 8), Failure);
}

TEST_CASE("the peak includes memory that was touched and freed") {
  constexpr size_t kSize = size_t{32} << 20;
  std::fill_n(Buffer<char>(kSize).data(), kSize, 1);
  CHECK(PeakResidentBytes() >= kSize);
}

TEST_CASE("sizes are shown in binary units") {
  CHECK(FormatBytes(1023) == "1023 bytes");
  CHECK(FormatBytes(uint64_t{3} << 29) == "1.5 GiB");
  CHECK(FormatBytes(UINT64_MAX) == "16.0 EiB");
}

TEST_CASE("Guarded turns each failure into its status") {
  const auto status = [](void (*fail)(const std::string&)) {
    return Guarded([&] {
      fail("why");
      return absl::OkStatus();
    });
  };
  CHECK(status(FailInput) == absl::InvalidArgumentError("why"));
  CHECK(status(FailLimit) == absl::ResourceExhaustedError("why"));
  CHECK(status(FailModel) == absl::FailedPreconditionError("why"));
  CHECK(absl::IsResourceExhausted(
      status([](const std::string&) { throw std::bad_alloc(); })));
}

}  // namespace
}  // namespace lockstep
