// Compressed streams, archives and encodings.

#include <archive.h>
#include <archive_entry.h>

#include <lockstep/engine/io/text_input.h>

#include "tests/engine/io/folder.h"
#include "tests/engine/io/formats_samples.h"

namespace lockstep::testing {
namespace {

using Members = std::vector<std::pair<std::string, std::string>>;

std::string Packed(const char* format, const char* filter,
                   const Members& members) {
  std::string bytes(1 << 20, '\0');
  size_t size = 0;
  archive* writer = archive_write_new();
  REQUIRE(archive_write_set_format_by_name(writer, format) == ARCHIVE_OK);
  if (filter != nullptr)
    REQUIRE(archive_write_add_filter_by_name(writer, filter) == ARCHIVE_OK);
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &size);
  for (const auto& [name, text] : members) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, std::ssize(text));
    archive_write_header(writer, entry);
    archive_write_data(writer, text.data(), text.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes.substr(0, size);
}

std::string Compressed(const char* filter, const std::string& text) {
  return Packed("raw", filter, {{"data", text}});
}

std::string Unpacked(const std::string& bytes) {
  return Outline(LoadGraphFromBytes("g", bytes));
}

TEST_CASE("compressed streams are read whole, or refused") {
  for (const char* filter : {"gzip", "bzip2", "xz", "zstd"}) {
    CAPTURE(filter);
    const std::string bytes = Compressed(filter, "1 2\n2 3\n");
    CHECK(Unpacked(bytes) == "1-2 2-3");
    CHECK(Unpacked(bytes + Compressed(filter, "3 4\n")) == "1-2 2-3 3-4");
    for (size_t size = 14; size < bytes.size(); ++size) {
      CAPTURE(size);
      CheckRefused(LoadGraphFromBytes("g", bytes.substr(0, size)).status(),
                   "cut short");
    }
  }
  std::string wrong_checksum = Compressed("gzip", "1 2\n");
  wrong_checksum[wrong_checksum.size() - 6] ^= 1;
  CheckRefused(LoadGraphFromBytes("g", wrong_checksum).status(), "damaged");

  std::string layers = "1 2\n";
  for (int i = 0; i < 4; ++i) layers = Compressed("gzip", layers);
  CHECK(Unpacked(layers) == "1-2");
  CheckRefused(LoadGraphFromBytes("g", Compressed("gzip", layers)).status(),
               "more than 4 times");
}

TEST_CASE("the graph is found in an archive, in any order") {
  const std::string matrix = SampleBytes("paw.mtx");
  for (Members members : std::vector<Members>{
           {{"paw/paw_b.mtx", "7 8"},
            {"paw/paw_nodename.txt", "a b"},
            {"paw/paw.mtx", matrix}},
           {{"p/README.p", "a b"},
            {"p/meta.p", "a b"},
            {"p/ent.p.name", "a b"},
            {"p/out.p", matrix}},
           {{"readme.html", "<html>"},
            {"__MACOSX/._p.edges", "a b"},
            {"p.edges", matrix}},
           {{"notes.txt", "a b"}, {"p.mtx.gz", Compressed("gzip", matrix)}},
           {{"anything", matrix}}}) {
    for (int turn = 0; turn < 2; ++turn) {
      CHECK(Unpacked(Packed("zip", nullptr, members)) == "1-2 1-3 2-3 3-4 5");
      CHECK(Unpacked(Packed("gnutar", "bzip2", members)) ==
            "1-2 1-3 2-3 3-4 5");
      CHECK(Unpacked(Packed("pax", "gzip", members)) == "1-2 1-3 2-3 3-4 5");
      std::reverse(members.begin(), members.end());
    }
  }
}

TEST_CASE("an archive without one clear, whole graph is refused") {
  const auto status = [](const std::string& bytes) {
    return LoadGraphFromBytes("g", bytes).status();
  };
  CheckRefused(
      status(Packed("zip", nullptr, {{"a.txt", "1 2"}, {"b.txt", "1 2"}})),
      "'a.txt', 'b.txt'");
  CheckRefused(status(Packed("zip", nullptr, {{"README", "1 2"}})),
               "no file that could be");
  CheckRefused(status(Packed("zip", nullptr, {{"a.txt", "1 2\n3"}})),
               "g (a.txt), line 2");
  const Members one = {{"a.txt", "1 2\n2 3\n"}};
  CheckRefused(status(Packed("ustar", nullptr, one).substr(0, 516)),
               "cut short");
  CheckRefused(status(Packed("zip", nullptr, one).substr(0, 75)), "cut short");
  // The cut comes long after the archive's last entry.
  const std::string tar_gz = Compressed(
      "gzip", Packed("ustar", nullptr, one) + std::string(300'000, '\0'));
  CheckRefused(status(tar_gz.substr(0, tar_gz.size() - 3)), "cut short");
}

TEST_CASE("characters are decoded wherever the blocks are cut") {
  for (size_t shift = 0; shift < 6; ++shift) {
    const std::string padding =
        "#" + std::string(kBlockBytes - 2 - shift, '.') + "\n";
    CHECK(Unpacked(padding + "é€ b\n") == "b-é€");
    CHECK(Unpacked(padding + "\xe9\x80 b\xe9") == "bé-é€");
  }
  using std::string_literals::operator""s;
  CHECK(Unpacked("\xfe\xff\0a\0 \xd8\x3d\xde\x00"s) == "a-😀");
  CHECK(Unpacked("a\0 \0b\0\n\0"s) == "a-b");
  CHECK(Unpacked("\0a\0 \0b\0\n"s) == "a-b");
}

}  // namespace
}  // namespace lockstep::testing
