#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <memory>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::experiment {
namespace {

std::mutex temporaries_mutex;
std::atomic<bool> discarding = false;

// Never destroyed, since a signal may come while the process exits.
std::vector<Destination*>& Temporaries() {
  static auto* const temporaries = new std::vector<Destination*>;
  return *temporaries;
}

// The child of a fork has none of the other threads, whose files these are.
[[maybe_unused]] const int kForgetInChild =
    pthread_atfork(nullptr, nullptr, [] {
      std::construct_at(&temporaries_mutex);
      std::construct_at(&Temporaries());
    });

void RequireWritten(const absl::Status& status) {
  if (!status.ok()) FailLimit(absl::StrCat(status.message()));
}

}  // namespace

bool IsStream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

Destination::Destination(const std::string& path)
    : has_temporary_(!IsStream(path)) {
  const auto lock = Lock();
  file_ = Require(OutputFile::Open(path));
  if (has_temporary_) Temporaries().push_back(this);
}

Destination::~Destination() {
  const auto lock = Lock();
  if (has_temporary_) std::erase(Temporaries(), this);
  file_.reset();
}

void Destination::Write(absl::FunctionRef<absl::Status(OutputFile&)> body) {
  const auto lock = Lock();
  const absl::Status status = body(*file_);
  RequireWritten(file_->status());
  Require(status);
}

void Destination::Commit() {
  const auto lock = Lock();
  RequireWritten(file_->Commit());
}

void Destination::Finish(std::string_view text) {
  Write([&](OutputFile& file) {
    file.Write(text);
    return absl::OkStatus();
  });
  Commit();
}

void Destination::DiscardAll() {
  discarding = true;
  temporaries_mutex.lock();
  for (Destination* destination : Temporaries()) destination->file_.reset();
}

std::unique_lock<std::mutex> Destination::Lock() const {
  // A mutex is not fair: without this, a writer could keep winning it back.
  while (discarding) pause();
  if (!has_temporary_) return {};
  return std::unique_lock(temporaries_mutex);
}

}  // namespace lockstep::experiment
