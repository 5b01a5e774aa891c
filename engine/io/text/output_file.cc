#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>
#include <utility>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/output_file.h>

namespace lockstep {
namespace {

namespace fs = std::filesystem;

constexpr size_t kBufferBytes = size_t{256} << 10;

fs::path Folder(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

// The descriptor that a path such as /dev/fd/1 stands for. Opening that path
// anew would lose the position that the shell set up with ">>".
std::optional<int> OwnDescriptor(const fs::path& path) {
  std::error_code ignored;
  int descriptor = 0;
  if (absl::SimpleAtoi(path.filename().string(), &descriptor) &&
      fs::equivalent(Folder(path), "/proc/self/fd", ignored)) {
    return descriptor;
  }
  return std::nullopt;
}

// The last link may dangle. A cycle is left for stat to report.
fs::path FollowLinks(fs::path path) {
  for (int hop = 0; hop < 64 && !OwnDescriptor(path); ++hop) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = Folder(path) / next;
  }
  return path;
}

fs::path TemporaryBeside(const fs::path& target) {
  std::random_device random;
  return Folder(target) /
         absl::StrCat(".lockstep-", absl::Hex(random()), absl::Hex(random()));
}

// Makes a new name last. The file is whole under it even if this fails.
void SyncFolder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

// The functions that return bool leave the cause of a failure in errno.
struct OutputFile::State {
  ~State() {
    if (descriptor >= 0) close(descriptor);
    if (!temporary.empty()) unlink(temporary.c_str());
  }

  bool Open() {
    const fs::path file = FollowLinks(path);
    if (const auto own = path == "-" ? STDOUT_FILENO : OwnDescriptor(file)) {
      descriptor = fcntl(*own, F_DUPFD_CLOEXEC, 0);
      errno = EBADF;
      return descriptor >= 0 &&
             (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    }
    struct stat old = {};
    if (stat(path.c_str(), &old) != 0) {
      return errno == ENOENT && file.has_filename() && OpenTemporary(file);
    }
    if (!S_ISREG(old.st_mode)) {
      descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
      return descriptor >= 0;
    }
    if (access(path.c_str(), W_OK) != 0 || !OpenTemporary(file)) return false;
    fchmod(descriptor, old.st_mode & 0777);  // Not every file system can.
    return true;
  }

  // Where it can, the file has no name until it is whole, so that even a killed
  // process leaves nothing behind.
  bool OpenTemporary(const fs::path& file) {
    target = file;
    constexpr int kFlags = O_WRONLY | O_CLOEXEC;
    if (access("/proc/self/fd", X_OK) == 0) {
      descriptor = open(Folder(file).c_str(), kFlags | O_TMPFILE, 0666);
      if (descriptor >= 0) return true;
    }
    const fs::path name = TemporaryBeside(file);
    descriptor = open(name.c_str(), kFlags | O_CREAT | O_EXCL, 0666);
    if (descriptor >= 0) temporary = name;
    return descriptor >= 0;
  }

  bool Finish() {
    // Otherwise the name could reach the disk before the text does. EINVAL is
    // from a file system that cannot sync.
    if (!target.empty() && fsync(descriptor) != 0 && errno != EINVAL) {
      return false;
    }
    if (!target.empty() && temporary.empty()) {
      const fs::path name = TemporaryBeside(target);
      if (linkat(AT_FDCWD, absl::StrCat("/proc/self/fd/", descriptor).c_str(),
                 AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
        return false;
      }
      temporary = name;
    }
    if (close(std::exchange(descriptor, -1)) != 0) return false;
    if (target.empty()) return true;
    if (rename(temporary.c_str(), target.c_str()) != 0) return false;
    temporary.clear();
    SyncFolder(Folder(target));
    return true;
  }

  // A terminal would obey the control characters in a label.
  void EscapeControls() {
    std::string shown;
    for (std::string_view rest = buffer; !rest.empty();) {
      const size_t size = std::min(rest.find_first_of("\t\n"), rest.size());
      shown += Printable(rest.substr(0, size));
      shown += rest.substr(size, 1);
      rest.remove_prefix(std::min(size + 1, rest.size()));
    }
    buffer = std::move(shown);
  }

  void Flush() {
    if (target.empty() && isatty(descriptor) != 0) EscapeControls();
    for (std::string_view rest = buffer; !rest.empty() && status.ok();) {
      const ssize_t written = write(descriptor, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) Fail(errno);
      if (written > 0) rest.remove_prefix(written);
    }
    buffer.clear();
  }

  void Fail(int error) {
    const bool full =
        error == ENOSPC || error == EDQUOT || error == EFBIG || error == EPIPE;
    status = absl::Status(
        full ? absl::StatusCode::kResourceExhausted
             : absl::StatusCode::kInvalidArgument,
        absl::StrCat("cannot write ",
                     path == "-" ? "standard output" : Quoted(path), ": ",
                     std::generic_category().message(error)));
  }

  std::string path;
  fs::path target;     // Empty if the descriptor is written directly.
  fs::path temporary;  // Empty unless a file of that name is ours to remove.
  int descriptor = -1;
  std::string buffer;
  absl::Status status;
};

absl::StatusOr<OutputFile> OutputFile::Open(const std::string& path) {
  auto state = std::make_unique<State>();
  state->path = path;
  if (state->Open()) return OutputFile(std::move(state));
  state->Fail(errno);
  return state->status;
}

OutputFile::OutputFile(std::unique_ptr<State> state)
    : state_(std::move(state)) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

void OutputFile::Write(std::string_view text) {
  state_->buffer += text;
  if (state_->buffer.size() >= kBufferBytes) state_->Flush();
}

void OutputFile::Flush() { state_->Flush(); }

const absl::Status& OutputFile::status() const { return state_->status; }

absl::Status OutputFile::Commit() {
  state_->Flush();
  if (state_->status.ok() && !state_->Finish()) state_->Fail(errno);
  return state_->status;
}

const std::string& OutputFile::path() const { return state_->path; }

}  // namespace lockstep
