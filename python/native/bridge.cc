#include "bridge.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <future>
#include <utility>

#include <absl/cleanup/cleanup.h>

namespace lockstep::python {
namespace {

// Once the interpreter has begun to exit, it ends any daemon thread that asks
// for the GIL, by unwinding that thread's stack. Our destructors would then
// touch Python's objects without the GIL. So the thread sleeps here instead,
// until the process ends. `call` must be plain C, which throws nothing else.
void SleepIfEnded(absl::FunctionRef<void()> call) {
  absl::Cleanup sleep = [] {
    while (true) pause();
  };
  call();
  std::move(sleep).Cancel();
}

std::string AsKeyword(std::string_view option, std::string_view value) {
  std::string text(option == "no-verify" ? "verify" : option);
  std::ranges::replace(text, '-', '_');
  return value.empty() ? text : text + "=\"" + std::string(value) + '"';
}

}  // namespace

py::str TextOf(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::list TextsOf(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(TextOf(text));
  return list;
}

Figures GivenOf(const py::dict& options) {
  Figures given;
  for (const auto& [keyword, value] : options) {
    auto name = keyword.cast<std::string>();
    std::ranges::replace(name, '_', '-');
    given.push_back({std::move(name), py::isinstance<py::bool_>(value)
                                          ? Value(value.cast<bool>())
                                      : py::isinstance<py::int_>(value)
                                          ? Value(value.cast<uint64_t>())
                                          : Value(value.cast<std::string>())});
  }
  return given;
}

py::object Call(py::handle callable, const py::tuple& arguments) {
  PyObject* result = nullptr;
  SleepIfEnded([&] {
    result = PyObject_Call(callable.ptr(), arguments.ptr(), nullptr);
  });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

void WithoutGil(absl::FunctionRef<void()> body) {
  const absl::Cleanup take_back = [state = PyEval_SaveThread()] {
    SleepIfEnded([&] { PyEval_RestoreThread(state); });
  };
  body();
}

void Interruptibly(absl::FunctionRef<void(const std::atomic<bool>&)> body) {
  constexpr std::chrono::milliseconds kPatience(20);
  std::atomic<bool> cancel = false;
  auto task = std::async(std::launch::async, [&] { body(cancel); });
  for (bool done = false; !done;) {
    WithoutGil(
        [&] { done = task.wait_for(kPatience) == std::future_status::ready; });
    if (done || PyErr_CheckSignals() == 0) continue;
    cancel = true;
    WithoutGil([&] { task.wait(); });
    throw py::error_already_set();
  }
  task.get();
}

void TranslateFailures() {
  SetSpelling(AsKeyword);
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Failure& failure) {
      const absl::Status& status = failure.status();
      const char* name = absl::IsInvalidArgument(status)     ? "InputError"
                         : absl::IsResourceExhausted(status) ? "LimitError"
                                                             : "ModelError";
      const auto errors = py::module_::import("lockstep._errors");
      PyErr_SetObject(errors.attr(name).ptr(), TextOf(failure.what()).ptr());
    }
  });
}

}  // namespace lockstep::python
