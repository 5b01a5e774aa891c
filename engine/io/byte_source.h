#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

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
};

// A file or a pipe, or standard input if `path` is "-".
std::unique_ptr<ByteSource> OpenSource(const std::string& path);

}  // namespace lockstep
