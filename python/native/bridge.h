// What crosses between Python and the library: arrays, texts, errors, signals.
//
// Arrays go by the buffer protocol and never by NumPy's C API, so that one
// build serves NumPy 1 and 2.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/functional/function_ref.h>

#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::python {

namespace py = pybind11;

// A view of a caller's array of T, which keeps it from being freed or resized.
// Make and destroy it with the GIL held.
template <class T>
class ArrayView {
 public:
  explicit ArrayView(const py::buffer& array) : info_(array.request()) {
    if (info_.ndim != 1 || info_.itemsize != sizeof(T) ||
        (info_.size > 1 && info_.strides[0] != sizeof(T)) ||
        (info_.size > 0 &&
         reinterpret_cast<uintptr_t>(info_.ptr) % alignof(T) != 0)) {
      FailInput("an array must be flat and aligned, with items of " +
                std::to_string(sizeof(T)) + " bytes");
    }
  }

  std::span<const T> items() const {
    return {static_cast<const T*>(info_.ptr), static_cast<size_t>(info_.size)};
  }

 private:
  py::buffer_info info_;
};

// A copy of the items, for numpy.frombuffer.
template <class Items>
py::bytearray BytesOf(const Items& items) {
  const auto bytes = std::as_bytes(std::span(items));
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// Bytes that are not UTF-8 become escapes.
py::str TextOf(std::string_view text);
py::list TextsOf(const std::vector<std::string>& texts);

// Options by keyword, as lockstep._options.values_of gives them.
Figures GivenOf(const py::dict& options);

// Calls back into Python, as `callable(*arguments)` does.
py::object Call(py::handle callable, const py::tuple& arguments = py::tuple());

// Runs `body` on this thread, while other Python threads go on.
void WithoutGil(absl::FunctionRef<void()> body);

// Runs `body` on a thread of its own, without the GIL, while this one handles
// signals. If a handler raises, as that of Ctrl-C does, the body's flag turns
// true, and the exception is thrown once the body has ended.
void Interruptibly(absl::FunctionRef<void(const std::atomic<bool>&)> body);

// Makes each Failure arrive in Python as an exception of lockstep._errors,
// whose message spells options as keywords.
void TranslateFailures();

}  // namespace lockstep::python
