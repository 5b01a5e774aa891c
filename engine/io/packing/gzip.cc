#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/packing/packing.h>

namespace lockstep::packing {
namespace {

class GzipSource final : public DerivedSource {
 public:
  GzipSource(std::unique_ptr<ByteSource> packed, UnpackLimit limit)
      : DerivedSource(std::move(packed)), limit_(limit) {
    constexpr int kGzipOnly = 16 + MAX_WBITS;
    if (inflateInit2_(&stream_, kGzipOnly, ZLIB_VERSION, sizeof(stream_)) !=
        Z_OK) {
      throw std::bad_alloc();
    }
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

  size_t Read(std::span<char> out) override {
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = static_cast<uInt>(out.size());
    while (stream_.avail_out != 0) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
        stream_.avail_in = static_cast<uInt>(inner().Read(packed_));
      }
      if (!in_member_) {
        if (stream_.avail_in == 0) break;
        if (SkipPadding()) continue;
        inflateReset(&stream_);
      }
      const int result = inflate(&stream_, Z_NO_FLUSH);
      in_member_ = result != Z_STREAM_END;
      if (result == Z_BUF_ERROR)
        FailInput(name() + ": the gzip stream is cut short");
      if (result == Z_MEM_ERROR) throw std::bad_alloc();
      if (result != Z_OK && in_member_) {
        FailInput(name() + ": the gzip stream is damaged: " +
                  (stream_.msg != nullptr ? stream_.msg : "unknown cause"));
      }
    }
    limit_.Spend(out.size() - stream_.avail_out, name());
    return out.size() - stream_.avail_out;
  }

  std::string file_name() const override {
    return WithoutCompressionSuffix(inner().file_name());
  }

 private:
  // Tape and block devices add zeros after a member.
  bool SkipPadding() {
    if (*stream_.next_in != 0) return false;
    ++stream_.next_in;
    --stream_.avail_in;
    return true;
  }

  UnpackLimit limit_;
  z_stream stream_ = {};
  bool in_member_ = true;
  std::array<char, 1 << 16> packed_;
};

}  // namespace

std::unique_ptr<ByteSource> Gunzip(std::unique_ptr<ByteSource> packed,
                                   UnpackLimit limit) {
  return std::make_unique<GzipSource>(std::move(packed), limit);
}

}  // namespace lockstep::packing
