// Compressed streams, archives and encodings.

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <archive.h>
#include <archive_entry.h>

#include <lockstep/engine/io/text/text_input.h>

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
    const std::string second = Compressed(filter, "3 4\n");
    CHECK(Unpacked(bytes + second) == "1-2 2-3 3-4");
    for (size_t size = 1; size < second.size(); ++size) {
      CAPTURE(size);
      CHECK_FALSE(LoadGraphFromBytes("g", bytes + second.substr(0, size)).ok());
    }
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
           {{"paw/paw_b.mtx", "7 8"}, {"paw/paw.rb", SampleBytes("paw.rb")}},
           {{"about.json", "{}"}, {"data", matrix}},
           {{"README", "a b"}, {"paw.json", SampleBytes("paw.json")}},
           {{"paw.xml", SampleBytes("paw.graphml")}, {"README", "a b"}},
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

TEST_CASE("members keep their accents") {
  // libarchive's writer would convert the names, so they are put in afterwards.
  std::string zip = Packed("zip", nullptr,
                           {{"r__seau.edges", "1 2\n3"}, {"__t__.txt", "a b"}});
  zip = absl::StrReplaceAll(zip, {{"__", "é"}});
  for (size_t at = 0; (at = zip.find("PK\x03\x04", at)) != std::string::npos;
       ++at)
    zip[at + 7] |= 8;  // The name is UTF-8.
  CheckRefused(LoadGraphFromBytes("g", zip).status(),
               "g (réseau.edges), line 2");
}

TEST_CASE("what cannot be unpacked is named, and not called damaged") {
  const std::string zip = Packed("zip", nullptr, {{"a.txt", "1 2\n"}});
  const auto with = [&](size_t at, char bits) {
    std::string bytes = zip;
    bytes[at] = static_cast<char>(bytes[at] | bits);
    return bytes;
  };
  using std::string_literals::operator""s;
  for (const auto& [bytes, cause] :
       std::vector<std::pair<std::string, std::string>>{
           {with(6, 1), "encrypted"},
           {with(8, 1), "Deflate64"},
           // A frame with a window of 2 GiB, and one raw block.
           {"\x28\xb5\x2f\xfd\x00\xa8\x21\x00\x00"s + "1 2\n", "long window"},
           {Compressed("gzip", "RDX3\nX\n\0\0"s), "R data"},
           {Compressed("gzip", "X\n\0\0\0\x03"s), "R data"},
           {Packed("zip", nullptr,
                   {{"Project_xml", "x"}, {"Workspace_1_xml", "x"}}),
            "Gephi"},
           {"\x93NUMPY\x01\x00"s, "NumPy"},
           {Packed("zip", nullptr, {{"indptr.npy", "x"}, {"data.npy", "x"}}),
            "NumPy"},
           {Packed("zip", nullptr,
                   {{"content.xml", "x"}, {"META-INF/manifest.xml", "x"}}),
            "OpenDocument"}}) {
    const absl::Status status = LoadGraphFromBytes("g", bytes).status();
    CheckRefused(status, cause);
    CHECK(status.message().find("damaged") == absl::string_view::npos);
  }
}

std::string Workbook(const Members& sheets, const std::string& in_book = "",
                     const std::string& in_sheet = "") {
  Members parts = {
      {"xl/sharedStrings.xml",
       "<sst><si><t>Source</t></si><si><r><t>Tar</t></r><r><t>get</t></r></si>"
       "<si><t>A &amp; \"B\"</t><rPh><t>x</t></rPh></si></sst>"}};
  std::string list;
  std::string links;
  for (const auto& [name, rows] : sheets) {
    absl::StrAppend(&list, "<sheet name='", name, "' r:id='", name, "'/>");
    absl::StrAppend(&links, "<Relationship Type='x/worksheet' Id='", name,
                    "' Target='", name, ".xml'/>");
    parts.emplace_back("xl/" + name + ".xml",
                       absl::StrCat("<worksheet><sheetData>", rows,
                                    "</sheetData>", in_sheet, "</worksheet>"));
  }
  parts.emplace_back(
      "xl/workbook.xml",
      "<workbook><sheets>" + list + "</sheets>" + in_book + "</workbook>");
  parts.emplace_back("xl/_rels/workbook.xml.rels",
                     "<Relationships>" + links + "</Relationships>");
  return Packed("zip", nullptr, parts);
}

TEST_CASE("a workbook is read by its sheet of edges") {
  const std::string edges =
      "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='D2' "
      "t='s'><v>1</v></c></row>"
      "<row r='4'><c r='B4' t='s'><v>2</v></c><c><v>9</v></c><c "
      "t='inlineStr'><is><t>c d</t></is></c></row>";
  const std::string numbers =
      "<row><c><v>1</v></c><c><f>1+1</f><v>2.0</v></c></row>";
  const auto loaded =
      LoadGraphFromBytes("g", Workbook({{"a", numbers}, {"b", edges}}));
  REQUIRE(Outline(loaded) == "A & \"B\"-c d");
  CHECK(loaded->format == "xlsx");
  CHECK(loaded->warnings.empty());
  const auto first = LoadGraphFromBytes(
      "g", Workbook({{"a", ""}, {"b", numbers}, {"c", numbers}}), {"xlsx"});
  REQUIRE(Outline(first) == "1-2");
  CHECK(first->warnings.at(0).find("only 'b' is read") != std::string::npos);
  for (const auto& [row, cause] :
       {std::pair("<row r='7'><c r='B7'><v>1</v></c></row>", "g (a), line 7"),
        {"<row><c t='s'><v>3</v></c></row>", "a string that it lacks"},
        {"<row><c/><c><f>1+1</f></c><c/><c><v>1</v></c></row>",
         "formula without its value"},
        {"<row r='99999999999'><c><v>1</v></c></row>", "outside its sheet"}}) {
    CheckRefused(
        LoadGraphFromBytes("g", Workbook({{"a", edges + row}})).status(),
        std::string(cause));
  }
}

// A row whose cells are texts, or XML as it stands.
std::string SheetRow(const std::vector<std::string>& cells) {
  std::string row = "<row>";
  for (const std::string& cell : cells) {
    row += cell.starts_with('<')
               ? "<c>" + cell + "</c>"
               : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
  }
  return row + "</row>";
}

TEST_CASE("cells are read as a spreadsheet shows them") {
  const std::string header = SheetRow({"from", "to"});
  const auto read = [&](const std::string& rows,
                        const std::string& in_book = "",
                        const std::string& in_sheet = "") {
    return Unpacked(Workbook({{"a", header + rows}}, in_book, in_sheet));
  };
  CHECK(read(SheetRow({"<v>1.1000000000000001</v>", "<v>2E-1</v>"})) ==
        "0.2-1.1");
  CHECK(read(SheetRow({"% fat", "#1"}) + SheetRow({"# a note"})) == "#1-% fat");
  CHECK(read(SheetRow({"a_x0020_&amp;_xD83D__xDE00_", "_x005F_x0041_"})) ==
        "_x0041_-a &😀");
  CHECK(read(SheetRow({"a", "b"}) + SheetRow({"", "c"}) + SheetRow({"d", "c"}),
             "", "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>") ==
        "a-b a-c c-d");
  CHECK(read(SheetRow({"a", "b", "<f>1+1</f>"})) == "a-b");
  const std::string stale = "<calcPr fullCalcOnLoad='1'/>";
  const std::string zero = SheetRow({"<v>1</v>", "<f>A2-1</f><v>0</v>"});
  CHECK(read(zero) == "0-1");
  CHECK(read(zero, stale).find("never calculated") != std::string::npos);
  CHECK(read(zero + SheetRow({"<v>1</v>", "<f>A3+1</f><v>2</v>"}), stale) ==
        "0-1 1-2");
}

TEST_CASE(
    "a workbook's parts are found by their relationships, and read once") {
  const auto link = [](const std::string& id, const char* type,
                       const char* target) {
    return absl::StrCat("<Relationship Id='", id, "' Type='x/", type,
                        "' Target='", target, "'/>");
  };
  const auto loaded = LoadGraphFromBytes(
      "g",
      Packed("zip", nullptr,
             {{"_rels/.rels",
               "<R>" + link("a", "officeDocument", "/In/Book.xml") + "</R>"},
              {"in/book.XML",
               "<workbook><sheets><sheet name='s' r:id='a'/><sheet name='t' "
               "r:id='b'/></sheets></workbook>"},
              {"in/_rels/Book.xml.rels",
               "<R>" + link("a", "worksheet", "../S.xml") +
                   link("b", "worksheet", "/s.xml") +
                   link("c", "sharedStrings", "words.xml") + "</R>"},
              {"in/Words.xml", "<sst><si><t>a</t></si></sst>"},
              {"s.xml",
               "<w><sheetData><row><c "
               "t='s'><v>0</v></c><c><v>1</v></c></row></sheetData></w>"}}));
  REQUIRE(Outline(loaded) == "1-a");
  CHECK(loaded->warnings.empty());
}

TEST_CASE("a few packed bytes cannot keep a reader busy") {
  const std::string megabyte = Compressed("bzip2", std::string(1 << 20, '\n'));
  std::string bytes;
  for (int i = 0; i < 70; ++i) bytes += megabyte;
  CheckRefused(LoadGraphFromBytes("g", bytes).status(), "times its size");
}

TEST_CASE("the memory limit holds for cells and for XML") {
  std::string elements = "<graphml><graph>";
  std::string list = "1: 2\n2: 3\n3: 4";
  for (int i = 0; i < 1'000'000; ++i) {
    elements += "<a/>";
    list += " 1 2";
  }
  for (const std::string& text : {elements + "</graph></graphml>", list}) {
    SetMemoryLimit(48 << 20);
    const absl::Status status =
        LoadGraphFromBytes("g", text, {text == list ? "adjlist" : ""}).status();
    SetMemoryLimit(0);
    CHECK(absl::IsResourceExhausted(status));
  }
}

TEST_CASE("XML is decoded as it declares") {
  const std::string start =
      "<?xml version='1.0' encoding='Shift_JIS'?><graphml><graph><node id='";
  CHECK(Unpacked(start + "\x93\x8c'/></graph></graphml>") == "東");
  CheckRefused(
      LoadGraphFromBytes("g", start + "\x93'/></graph></graphml>").status(),
      "encoding SHIFT_JIS");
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
