#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace lockstep {

// A stream of bytes, read once from start to end. A decompressor or a text
// decoder is a source that wraps another. Errors are Failures.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // Fills `out`, or less of it only at the end. Returns the number of bytes.
  virtual size_t Read(std::span<char> out) = 0;

  // What messages call the stream. Safe to print.
  virtual const std::string& name() const = 0;
  // The name of the innermost file, without suffixes of compression.
  virtual std::string file_name() const { return name(); }
  // Whether this is a sheet of a workbook, as a table with tabs.
  virtual bool is_sheet() const { return false; }
  // Complete once the stream has been read.
  virtual std::vector<std::string> warnings() const { return {}; }
};

// A source that is made from another.
class DerivedSource : public ByteSource {
 public:
  explicit DerivedSource(std::unique_ptr<ByteSource> inner)
      : inner_(std::move(inner)) {}

  const std::string& name() const override { return inner_->name(); }
  std::string file_name() const override { return inner_->file_name(); }
  bool is_sheet() const override { return inner_->is_sheet(); }
  std::vector<std::string> warnings() const override {
    return inner_->warnings();
  }

 protected:
  ByteSource& inner() const { return *inner_; }

 private:
  std::unique_ptr<ByteSource> inner_;
};

// Moves as much as fits from the front of `from` to the front of `to`.
void MoveBytes(std::string_view& from, std::span<char>& to);

std::unique_ptr<ByteSource> MemorySource(const std::string& name,
                                         std::string bytes);

// A file or a pipe, or standard input if `path` is "-".
std::unique_ptr<ByteSource> OpenSource(const std::string& path);

}  // namespace lockstep
