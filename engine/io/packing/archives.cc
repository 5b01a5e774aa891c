// Everything that goes through libarchive.

#include <array>
#include <clocale>
#include <deque>
#include <exception>
#include <new>
#include <optional>
#include <utility>

#include <absl/strings/str_join.h>
#include <archive.h>
#include <archive_entry.h>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/packing/packing.h>
#include <lockstep/engine/io/packing/workbook.h>

namespace lockstep::packing {
namespace {

// libarchive gives a member's name in the thread's locale, or not at all.
class Utf8Locale {
 public:
  Utf8Locale()
      : locale_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)),
        before_(uselocale(locale_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (locale_ != nullptr) freelocale(locale_);
  }

 private:
  locale_t locale_;
  locale_t before_;
};

class ArchiveReader {
 public:
  enum class Kind { kCompressed, kArchive };

  ArchiveReader(ByteSource& packed, Kind kind, UnpackLimit limit)
      : packed_(packed),
        limit_(limit),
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
    if (archive_entry_is_encrypted(entry) != 0)
      FailInput(packed_.name() +
                " is encrypted; unpack it first, with its password");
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
    limit_.Spend(size, packed_.name());
    return size;
  }

  // Reads what follows the last entry, so that outer checksums are tested.
  void Drain() {
    while (ReadBlock() != 0) {
    }
  }

  // libarchive ends without a word where a later bzip2 header is not whole.
  void CheckAllUsed() {
    const auto used =
        static_cast<uint64_t>(archive_filter_bytes(archive_.get(), -1));
    Drain();
    if (used < content_) {
      FailInput(
          packed_.name() +
          ": the packed data is damaged or cut short after a whole stream");
    }
  }

 private:
  size_t ReadBlock() {
    const size_t size = packed_.Read(block_);
    const size_t last = std::string_view(block_.data(), size)
                            .find_last_not_of(std::string_view("\0\r\n ", 4));
    if (last != std::string_view::npos) content_ = supplied_ + last + 1;
    supplied_ += size;
    return size;
  }

  // An exception must not pass through C.
  static la_ssize_t Supply(archive* /*reader*/, void* context,
                           const void** block) {
    auto& self = *static_cast<ArchiveReader*>(context);
    try {
      *block = self.block_.data();
      return static_cast<la_ssize_t>(self.ReadBlock());
    } catch (...) {
      self.error_ = std::current_exception();
      return -1;
    }
  }

  [[noreturn]] void Fail() const {
    if (error_) std::rethrow_exception(error_);
    const char* text = archive_error_string(archive_.get());
    const std::string cause = text != nullptr ? Printable(text) : "";
    const auto says = [&](const char* words) {
      return cause.find(words) != std::string::npos;
    };
    if (says("compression method")) {
      FailInput(packed_.name() + " is compressed by " +
                (says("deflation-64") ? "Deflate64" : "a method") +
                ", which lockstep cannot read; unpack it first (" + cause +
                ")");
    }
    if (says("too much memory")) {
      FailInput(packed_.name() +
                " is zstd with a long window; unpack it first with 'zstd -d "
                "--long=31'");
    }
    FailInput(packed_.name() + ": the packed data is damaged or cut short" +
              (cause.empty() ? "" : ": " + cause));
  }

  ByteSource& packed_;
  UnpackLimit limit_;
  std::exception_ptr error_;
  uint64_t supplied_ = 0;
  uint64_t content_ = 0;  // Of those bytes, up to any padding at their end.
  std::array<char, 1 << 16> block_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

class DecompressedSource final : public DerivedSource {
 public:
  DecompressedSource(std::unique_ptr<ByteSource> packed, UnpackLimit limit)
      : DerivedSource(std::move(packed)),
        reader_(inner(), ArchiveReader::Kind::kCompressed, limit),
        ended_(reader_.NextEntry() == nullptr) {}

  size_t Read(std::span<char> out) override {
    const size_t size = ended_ ? 0 : reader_.Read(out);
    ended_ = size < out.size();
    if (ended_) reader_.CheckAllUsed();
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
  MemberSource(std::unique_ptr<ByteSource> packed, UnpackLimit limit)
      : DerivedSource(std::move(packed)) {
    const Utf8Locale locale;
    ArchiveReader reader(inner(), ArchiveReader::Kind::kArchive, limit);
    WorkbookParts parts;
    std::string_view kind = ArchiveKind(inner().file_name());
    int best = 1;
    std::vector<std::string> rivals;
    while (archive_entry* entry = reader.NextEntry()) {
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      const char* stored = archive_entry_pathname(entry);
      const std::string path = stored != nullptr ? stored : "unnamed";
      if (kind.empty()) kind = ArchiveKind(path);
      const int likelihood = GraphLikelihood(path);
      if (likelihood > best) rivals.clear();
      if (likelihood >= best && rivals.size() < 10)
        rivals.push_back(Quoted(path));
      const bool chosen = likelihood >= best && rivals.size() == 1;
      best = std::max(best, likelihood);
      if (chosen) path_ = path;
      if (IsWorkbookPart(path)) {
        // Only the whole archive shows whether it is one.
        const auto& part = parts[PartName(path)] = ReadWhole(reader);
        if (!chosen) continue;
        chunks_.clear();
        Buffer<char> copy = Buffer<char>::CopyOf(part);
        const std::string_view text(copy.data(), part.size());
        chunks_.push_back({std::move(copy), text});
      } else {
        ReadMember(reader, chosen);
      }
    }
    reader.Drain();
    sheet_ = ReadSheet(parts, inner().name(), limit);
    if (sheet_) {
      name_ = inner().name() + " (" + Printable(sheet_->name) + ")";
      path_ = inner().file_name();
      chunks_.clear();
      chunks_.push_back({{}, {sheet_->text.data(), sheet_->text.size()}});
      return;
    }
    if (!kind.empty() && rivals.size() != 1 && best <= kAnyMember)
      FailInput(inner().name() + " is " + std::string(kind));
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
  bool is_sheet() const override { return sheet_.has_value(); }
  std::vector<std::string> warnings() const override {
    auto all = inner().warnings();
    if (sheet_ && !sheet_->warning.empty()) all.push_back(sheet_->warning);
    return all;
  }

 private:
  struct Chunk {
    Buffer<char> bytes;
    std::string_view unread;
  };

  static CountedVector<char> ReadWhole(ArchiveReader& reader) {
    CountedVector<char> whole;
    size_t size = 0;
    while (size == whole.size()) {
      whole.resize(2 * size + 4096);
      size += reader.Read(std::span(whole).subspan(size));
    }
    whole.resize(size);
    return whole;
  }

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
  std::optional<Sheet> sheet_;
  std::deque<Chunk> chunks_;
};

}  // namespace

std::unique_ptr<ByteSource> Decompress(std::unique_ptr<ByteSource> packed,
                                       UnpackLimit limit) {
  return std::make_unique<DecompressedSource>(std::move(packed), limit);
}

std::unique_ptr<ByteSource> GraphInArchive(std::unique_ptr<ByteSource> packed,
                                           UnpackLimit limit) {
  return std::make_unique<MemberSource>(std::move(packed), limit);
}

}  // namespace lockstep::packing
