#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include <absl/strings/ascii.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/packing/packing.h>

namespace lockstep::packing {
namespace {

// Converts from one encoding to UTF-8.
class Converter {
 public:
  static bool Knows(const std::string& encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    return reinterpret_cast<intptr_t>(handle) != -1 && iconv_close(handle) == 0;
  }

  explicit Converter(const char* encoding)
      : handle_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<intptr_t>(handle_) == -1) {
      FailInput(std::string("this system cannot decode ") + encoding);
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  // Moves what it can from `from` to `to`. Returns false if it stopped at an
  // invalid character, and not at the end or in the middle of the last one.
  bool Convert(std::string_view& from, std::span<char>& to) {
    char* in = const_cast<char*>(from.data());
    char* out = to.data();
    size_t in_left = from.size();
    size_t out_left = to.size();
    const size_t result = iconv(handle_, &in, &in_left, &out, &out_left);
    from.remove_prefix(from.size() - in_left);
    to = to.last(out_left);
    return result != static_cast<size_t>(-1) || errno != EILSEQ;
  }

 private:
  iconv_t handle_;
};

bool IsAscii(std::span<const char> bytes) {
  char all = 0;
  for (const char byte : bytes) all = static_cast<char>(all | byte);
  return (all & 0x80) == 0;
}

class DecodedSource final : public DerivedSource {
 public:
  // `encoding` is empty for UTF-8 or Windows-1252.
  DecodedSource(std::unique_ptr<ByteSource> source, std::string encoding)
      : DerivedSource(std::move(source)),
        encoding_(std::move(encoding)),
        converter_(encoding_.empty() ? "UTF-8" : encoding_.c_str()) {}

  size_t Read(std::span<char> out) override {
    std::span<char> room = out;
    MoveBytes(unread_, room);
    while (!room.empty() && !ended_) {
      const auto fresh = room.first(inner().Read(room));
      ended_ = fresh.size() < room.size();
      if (encoding_.empty() && partial_.empty() && IsAscii(fresh)) {
        room = room.subspan(fresh.size());
      } else {
        Convert(partial_.append(fresh.data(), fresh.size()));
        MoveBytes(unread_, room);
      }
    }
    return out.size() - room.size();
  }

  std::vector<std::string> warnings() const override {
    auto all = inner().warnings();
    if (legacy_)
      all.push_back(name() + " is not UTF-8, so it was read as Windows-1252");
    return all;
  }

 private:
  // A byte that is no part of a UTF-8 character is taken for Windows-1252, so
  // the choice needs no look ahead.
  void Convert(std::string_view bytes) {
    text_.resize(3 * bytes.size());
    std::span<char> room = text_;
    while (!converter_.Convert(bytes, room) || (ended_ && !bytes.empty())) {
      if (!encoding_.empty()) {
        FailInput(name() +
                  ": the text is damaged, cut short or not in the encoding " +
                  encoding_);
      }
      if (!legacy_) legacy_ = std::make_unique<Converter>("WINDOWS-1252");
      std::string_view byte = bytes.substr(0, 1);
      if (!legacy_->Convert(byte, room)) {
        FailInput(
            name() +
            " is neither UTF-8, UTF-16 nor Windows-1252 text; is it binary?");
      }
      bytes.remove_prefix(1);
    }
    unread_ = {text_.data(), text_.size() - room.size()};
    partial_ = std::string(bytes);
  }

  std::string encoding_;
  Converter converter_;
  std::unique_ptr<Converter> legacy_;
  std::string partial_;  // The start of a character.
  std::string text_;
  std::string_view unread_;
  bool ended_ = false;
};

// Without a byte-order mark, UTF-16 shows by a zero in most characters.
const char* Utf16Of(std::string_view start) {
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  if (start.starts_with("\xfe\xff")) return "UTF-16BE";
  for (const size_t high : {1, 0}) {
    size_t plain = 0;
    for (size_t i = 0; i + 1 < start.size(); i += 2) {
      plain += start[i + high] == 0 && start[i + 1 - high] >= '\t' ? 1 : 0;
    }
    if (plain >= 3 && 3 * plain >= start.size())
      return high == 1 ? "UTF-16LE" : "UTF-16BE";
  }
  return nullptr;
}

// The encoding that an XML declaration names, unless it is one of those that
// need no declaring, or that the declaration itself could not be written in.
std::string DeclaredEncoding(std::string_view start) {
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find("?>"));
  const size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == std::string_view::npos) return "";
  std::string name;
  for (const char c : start.substr(quote + 1)) {
    if (!absl::ascii_isalnum(c) && c != '-' && c != '_') break;
    name += absl::ascii_toupper(c);
  }
  const bool usual = name.empty() || name.starts_with("U") || name == "ASCII" ||
                     name == "ISO-8859-1" || name == "LATIN1" ||
                     name.ends_with("1252");
  return !usual && Converter::Knows(name) ? name : "";
}

}  // namespace

std::unique_ptr<ByteSource> Decode(std::unique_ptr<ByteSource> source,
                                   std::string_view start) {
  if (const std::string_view kind = BinaryKind(start); !kind.empty())
    FailInput(source->name() + " is " + std::string(kind));
  const char* utf16 = Utf16Of(start);
  const std::string zero(utf16 != nullptr ? 3 : 1, '\0');
  if (start.find(zero) != std::string_view::npos) {
    FailInput(source->name() + " is a binary file, not text");
  }
  std::string encoding = utf16 != nullptr ? utf16 : DeclaredEncoding(start);
  return std::make_unique<DecodedSource>(std::move(source),
                                         std::move(encoding));
}

}  // namespace lockstep::packing
