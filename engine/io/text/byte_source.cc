#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/byte_source.h>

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

class StringSource final : public ByteSource {
 public:
  StringSource(const std::string& name, std::string bytes)
      : name_(Printable(name)), bytes_(std::move(bytes)) {}

  size_t Read(std::span<char> out) override {
    const size_t size = bytes_.copy(out.data(), out.size(), position_);
    position_ += size;
    return size;
  }
  const std::string& name() const override { return name_; }

 private:
  std::string name_;
  std::string bytes_;
  size_t position_ = 0;
};

}  // namespace

void MoveBytes(std::string_view& from, std::span<char>& to) {
  const size_t size = from.copy(to.data(), to.size());
  from.remove_prefix(size);
  to = to.subspan(size);
}

std::unique_ptr<ByteSource> MemorySource(const std::string& name,
                                         std::string bytes) {
  return std::make_unique<StringSource>(name, std::move(bytes));
}

std::unique_ptr<ByteSource> OpenSource(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

}  // namespace lockstep
