// Everything that goes through libarchive.

#include <array>
#include <deque>
#include <exception>
#include <new>
#include <utility>

#include <absl/strings/str_join.h>
#include <archive.h>
#include <archive_entry.h>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/streams/streams.h>

namespace lockstep::streams {
namespace {

class ArchiveReader {
 public:
  enum class Kind { kCompressed, kArchive };

  ArchiveReader(ByteSource& packed, Kind kind, Allowance allowance)
      : packed_(packed),
        allowance_(allowance),
        archive_(archive_read_new(), archive_read_free) {
    archive* reader = archive_.get();
    if (reader == nullptr) throw std::bad_alloc();
    if (kind == Kind::kArchive) {
      archive_read_support_format_tar(reader);
      archive_read_support_format_zip_streamable(reader);
    } else {
      // Anything but OK means that an outside program would be run.
      for (auto* support :
           {archive_read_support_filter_bzip2, archive_read_support_filter_xz,
            archive_read_support_filter_zstd}) {
        if (support(reader) != ARCHIVE_OK)
          FailInput("this libarchive lacks bzip2, xz or zstd");
      }
      archive_read_support_format_raw(reader);
      archive_read_support_format_empty(reader);
    }
    if (archive_read_open(reader, this, nullptr, Supply, nullptr) != ARCHIVE_OK)
      Fail();
  }

  // Null at the end.
  archive_entry* NextEntry() {
    archive_entry* entry = nullptr;
    const int result = archive_read_next_header(archive_.get(), &entry);
    if (result == ARCHIVE_EOF) return nullptr;
    // A warning here is about a name that the locale cannot show.
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) Fail();
    return entry;
  }

  size_t Read(std::span<char> out) {
    size_t size = 0;
    while (size < out.size()) {
      const la_ssize_t got =
          archive_read_data(archive_.get(), &out[size], out.size() - size);
      if (got < 0) Fail();
      if (got == 0) break;
      size += got;
    }
    allowance_.Spend(size, packed_.name());
    return size;
  }

  // Reads what follows the last entry, so that outer checksums are tested.
  void Drain() {
    while (packed_.Read(block_) != 0) {
    }
  }

 private:
  // An exception must not pass through C.
  static la_ssize_t Supply(archive* /*reader*/, void* context,
                           const void** block) {
    auto& self = *static_cast<ArchiveReader*>(context);
    try {
      *block = self.block_.data();
      return static_cast<la_ssize_t>(self.packed_.Read(self.block_));
    } catch (...) {
      self.error_ = std::current_exception();
      return -1;
    }
  }

  [[noreturn]] void Fail() const {
    if (error_) std::rethrow_exception(error_);
    const char* cause = archive_error_string(archive_.get());
    FailInput(packed_.name() + ": the packed data is damaged or cut short" +
              (cause != nullptr ? ": " + Printable(cause) : ""));
  }

  ByteSource& packed_;
  Allowance allowance_;
  std::exception_ptr error_;
  std::array<char, 1 << 16> block_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

class DecompressedSource final : public DerivedSource {
 public:
  DecompressedSource(std::unique_ptr<ByteSource> packed, Allowance allowance)
      : DerivedSource(std::move(packed)),
        reader_(inner(), ArchiveReader::Kind::kCompressed, allowance),
        ended_(reader_.NextEntry() == nullptr) {}

  size_t Read(std::span<char> out) override {
    const size_t size = ended_ ? 0 : reader_.Read(out);
    ended_ = size < out.size();
    return size;
  }
  std::string file_name() const override {
    return WithoutCompressionSuffix(inner().file_name());
  }

 private:
  ArchiveReader reader_;
  bool ended_;
};

class MemberSource final : public DerivedSource {
 public:
  MemberSource(std::unique_ptr<ByteSource> packed, Allowance allowance)
      : DerivedSource(std::move(packed)) {
    ArchiveReader reader(inner(), ArchiveReader::Kind::kArchive, allowance);
    int best = 1;
    std::vector<std::string> rivals;
    while (archive_entry* entry = reader.NextEntry()) {
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      const char* stored = archive_entry_pathname(entry);
      const std::string path = stored != nullptr ? stored : "unnamed";
      const int likelihood = GraphLikelihood(path);
      if (likelihood > best) rivals.clear();
      if (likelihood >= best && rivals.size() < 10)
        rivals.push_back(Quoted(path));
      const bool chosen = likelihood >= best && rivals.size() == 1;
      best = std::max(best, likelihood);
      if (chosen) path_ = path;
      ReadMember(reader, chosen);
    }
    reader.Drain();
    if (rivals.empty())
      FailInput(inner().name() + " holds no file that could be a graph");
    if (rivals.size() > 1) {
      FailInput(inner().name() +
                " holds several files that could be the graph: " +
                absl::StrJoin(rivals, ", ") + "; unpack the one that you mean");
    }
    name_ = inner().name() + " (" + Printable(path_) + ")";
  }

  size_t Read(std::span<char> out) override {
    std::span<char> room = out;
    while (!room.empty() && !chunks_.empty()) {
      MoveBytes(chunks_.front().unread, room);
      if (chunks_.front().unread.empty()) chunks_.pop_front();
    }
    return out.size() - room.size();
  }
  const std::string& name() const override { return name_; }
  std::string file_name() const override { return path_; }

 private:
  struct Chunk {
    Buffer<char> bytes;
    std::string_view unread;
  };

  void ReadMember(ArchiveReader& reader, bool keep) {
    if (keep) chunks_.clear();
    for (size_t size = 1 << 12;; size = std::min<size_t>(2 * size, 1 << 21)) {
      Buffer<char> bytes(size);
      const std::string_view text(bytes.data(), reader.Read(bytes));
      if (keep) chunks_.push_back({std::move(bytes), text});
      if (text.size() < size) return;
    }
  }

  std::string path_;
  std::string name_;
  std::deque<Chunk> chunks_;
};

}  // namespace

std::unique_ptr<ByteSource> Decompress(std::unique_ptr<ByteSource> packed,
                                       Allowance allowance) {
  return std::make_unique<DecompressedSource>(std::move(packed), allowance);
}

std::unique_ptr<ByteSource> GraphInArchive(std::unique_ptr<ByteSource> packed,
                                           Allowance allowance) {
  return std::make_unique<MemberSource>(std::move(packed), allowance);
}

}  // namespace lockstep::streams
