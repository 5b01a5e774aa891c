#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/packing/packing.h>

namespace lockstep {
namespace {

// Shows the first bytes of a stream without using them up, and counts them all.
class PeekedSource final : public DerivedSource {
 public:
  explicit PeekedSource(std::unique_ptr<ByteSource> source)
      : DerivedSource(std::move(source)), start_(4096, '\0') {
    start_.resize(inner().Read(start_));
    unread_ = start_;
    count_ = start_.size();
  }

  std::string_view start() const { return start_; }
  const uint64_t& count() const { return count_; }

  size_t Read(std::span<char> out) override {
    std::span<char> room = out;
    MoveBytes(unread_, room);
    const size_t more = room.empty() ? 0 : inner().Read(room);
    count_ += more;
    return out.size() - room.size() + more;
  }

 private:
  std::string start_;
  std::string_view unread_;
  uint64_t count_;
};

bool HasAt(std::string_view bytes, size_t offset, std::string_view magic) {
  return bytes.size() >= offset && bytes.substr(offset).starts_with(magic);
}

// The function that removes the outer layer of a file that starts so, or null.
packing::Unpacker* UnpackerFor(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (start.starts_with("\x1f\x8b")) return packing::Gunzip;
  const bool bzip2 = start.starts_with("BZh") &&
                     (HasAt(start, 4, "1AY&SY") || HasAt(start, 4, "\x17rE8P"));
  const bool zstd =
      start.starts_with("\x28\xb5\x2f\xfd") || HasAt(start, 1, "\x2a\x4d\x18");
  if (bzip2 || zstd || start.starts_with("\xfd\x37zXZ"))
    return packing::Decompress;
  if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06") ||
      HasAt(start, 257, "ustar\0"sv) || HasAt(start, 257, "ustar  \0"sv)) {
    return packing::GraphInArchive;
  }
  return nullptr;
}

}  // namespace

void packing::UnpackLimit::Spend(uint64_t bytes, const std::string& name) {
  unpacked += bytes;
  if (unpacked <= kFreelyUnpackedBytes || unpacked / kMostExpansion <= *packed)
    return;
  FailInput(absl::StrCat(name, " unpacks to more than ", kMostExpansion,
                         " times its size; if that is right, unpack it first"));
}

std::unique_ptr<ByteSource> OpenText(std::unique_ptr<ByteSource> raw) {
  auto source = std::make_unique<PeekedSource>(std::move(raw));
  const packing::UnpackLimit limit = {&source->count()};
  for (int layers = 0;; ++layers) {
    packing::Unpacker* unpack = UnpackerFor(source->start());
    if (unpack == nullptr) break;
    if (layers == kMostLayers) {
      FailInput(absl::StrCat(source->name(), " is packed more than ",
                             kMostLayers, " times over"));
    }
    source = std::make_unique<PeekedSource>(unpack(std::move(source), limit));
  }
  const std::string_view start = source->start();
  return packing::Decode(std::move(source), start);
}

std::string ReadText(const std::string& path) {
  const auto source = OpenText(OpenSource(path));
  std::string text;
  std::vector<char> block(size_t{1} << 16);
  while (const size_t size = source->Read(block)) {
    // The text is not counted, and is copied as it grows.
    if (text.size() + size > text.capacity())
      RequireMemory(3 * text.size(), "reading " + source->name());
    text.append(block.data(), size);
  }
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  return text;
}

}  // namespace lockstep
