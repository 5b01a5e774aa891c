#include "bridge.h"

#include <chrono>
#include <future>
#include <utility>

#include <absl/cleanup/cleanup.h>

#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep::python {
namespace {

// Not pybind11's guard, whose destructor may not unwind: a daemon thread that
// asks for the GIL while the interpreter exits is ended by unwinding.
void WithoutGil(absl::FunctionRef<void()> wait) {
  PyThreadState* state = PyEval_SaveThread();
  wait();
  PyEval_RestoreThread(state);
}

}  // namespace

py::str TextOf(std::string_view text) {
  return py::bytes(text.data(), text.size())
      .attr("decode")("utf-8", "backslashreplace");
}

py::list TextsOf(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(TextOf(text));
  return list;
}

cli::Invocation InvocationOf(const OptionTexts& texts) {
  return cli::Invocation({texts.begin(), texts.end()});
}

void WithinLimits(const cli::Invocation& invocation,
                  absl::FunctionRef<void()> body) {
  const cli::GraphInput limits(invocation);
  // The limit is the process's. A given one ends with its call, and no call on
  // another thread lifts it.
  static std::atomic<int> limited_calls = 0;
  const bool limited = invocation.Find("--max-memory").has_value();
  if (limited) ++limited_calls;
  const absl::Cleanup lift = [&] {
    if (limited && --limited_calls == 0) SetMemoryLimit(0);
  };
  if (limited || limited_calls == 0) limits.LimitMemory();
  WithThreads(limits.threads(), body);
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
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Failure& failure) {
      const absl::Status& status = failure.status();
      const char* name = absl::IsInvalidArgument(status)     ? "InputError"
                         : absl::IsResourceExhausted(status) ? "LimitError"
                                                             : "ModelError";
      const auto errors = py::module_::import("lockstep._errors");
      const py::object text = errors.attr("in_python")(TextOf(failure.what()));
      PyErr_SetObject(errors.attr(name).ptr(), text.ptr());
    }
  });
}

}  // namespace lockstep::python
