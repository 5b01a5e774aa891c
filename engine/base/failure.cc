#include <lockstep/engine/base/failure.h>

namespace lockstep {

void FailInput(const std::string& message) {
  throw Failure(absl::InvalidArgumentError(message));
}

void FailLimit(const std::string& message) {
  throw Failure(absl::ResourceExhaustedError(message));
}

void FailModel(const std::string& message) {
  throw Failure(absl::FailedPreconditionError(message));
}

}  // namespace lockstep
