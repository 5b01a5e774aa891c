#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/byte_source.h>

namespace lockstep {
namespace {

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : name_(path == "-" ? "standard input" : Printable(path)),
        descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) Fail(errno);
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(descriptor_); }

  size_t Read(std::span<char> out) override {
    size_t size = 0;
    while (size < out.size() && !ended_) {
      const ssize_t got = read(descriptor_, &out[size], out.size() - size);
      if (got < 0 && errno != EINTR) Fail(errno);
      if (got > 0) size += got;
      ended_ = got == 0;
    }
    return size;
  }

  const std::string& name() const override { return name_; }

 private:
  [[noreturn]] void Fail(int error) const {
    FailInput("cannot read " + name_ + ": " +
              std::generic_category().message(error));
  }

  std::string name_;
  int descriptor_;
  bool ended_ = false;  // A terminal would wait for more after its end.
};

}  // namespace

std::unique_ptr<ByteSource> OpenSource(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

}  // namespace lockstep
