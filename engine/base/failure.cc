#include <absl/strings/cord.h>

#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

// The key of the status's payload.
constexpr char kOptionPayload[] = "lockstep/option";

[[noreturn]] void FailAbout(std::string_view option, absl::Status status) {
  status.SetPayload(kOptionPayload, absl::Cord(std::string(option)));
  throw Failure(std::move(status));
}

}  // namespace

void FailInput(const std::string& message) {
  throw Failure(absl::InvalidArgumentError(message));
}

void FailLimit(const std::string& message) {
  throw Failure(absl::ResourceExhaustedError(message));
}

void FailModel(const std::string& message) {
  throw Failure(absl::FailedPreconditionError(message));
}

void FailInput(std::string_view option, const std::string& message) {
  FailAbout(option, absl::InvalidArgumentError(message));
}

void FailLimit(std::string_view option, const std::string& message) {
  FailAbout(option, absl::ResourceExhaustedError(message));
}

void FailOption(std::string_view option, const std::string& rest) {
  FailInput(option, Spell(option) + rest);
}

std::string OptionOf(const absl::Status& status) {
  return std::string(status.GetPayload(kOptionPayload).value_or(absl::Cord()));
}

}  // namespace lockstep
