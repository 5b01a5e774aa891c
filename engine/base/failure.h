// How errors travel. Inside the library, code that cannot go on throws a
// Failure, so that algorithms read like pseudocode. Every entry point wraps its
// work in Guarded and returns a status.
//
//   code                 meaning                        exit status
//   kInvalidArgument     bad usage or input             2
//   kResourceExhausted   a limit was reached            3
//   kFailedPrecondition  a rule of the model is broken  1
//   kCancelled           the caller asked to stop       130
//
// An error may also carry the name of the option that it concerns. Its message
// names options through Spell, so that each user reads their own spelling.
#pragma once

#include <exception>
#include <new>
#include <string>
#include <string_view>
#include <utility>

#include <absl/status/statusor.h>

#include <lockstep/engine/base/spelling.h>

namespace lockstep {

class Failure : public std::exception {
 public:
  explicit Failure(absl::Status status)
      : status_(std::move(status)), text_(status_.message()) {}

  const absl::Status& status() const { return status_; }
  const char* what() const noexcept override { return text_.c_str(); }

 private:
  absl::Status status_;
  std::string text_;
};

[[noreturn]] void FailInput(const std::string& message);
[[noreturn]] void FailLimit(const std::string& message);
[[noreturn]] void FailModel(const std::string& message);

// The same, for an error that concerns `option`, such as "known-n".
[[noreturn]] void FailInput(std::string_view option,
                            const std::string& message);
[[noreturn]] void FailLimit(std::string_view option,
                            const std::string& message);

// Bad input whose message starts with the option, spelt, and goes on with
// `rest`, as in FailOption("bandwidth", " must be at least 1").
[[noreturn]] void FailOption(std::string_view option, const std::string& rest);

// The option that an error concerns, or an empty text.
std::string OptionOf(const absl::Status& status);

// Throws the status as a Failure, unless it is OK.
inline void Require(const absl::Status& status) {
  if (!status.ok()) throw Failure(status);
}

template <class T>
T Require(absl::StatusOr<T> value) {
  Require(value.status());
  return *std::move(value);
}

// Calls `body`, which returns a Status or a StatusOr, and turns a Failure or a
// refused allocation into its status.
template <class Body>
auto Guarded(Body&& body) -> decltype(body()) {
  try {
    return body();
  } catch (const Failure& failure) {
    return failure.status();
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("out of memory");
  }
}

}  // namespace lockstep
