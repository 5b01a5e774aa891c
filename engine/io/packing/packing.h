// The layers that OpenText removes. All throw a Failure on damaged data.
//
// Each layer is a ByteSource around another, so that graph.tar.gz is read
// through Gunzip, GraphInArchive and Decode in turn. names.cc knows what files
// are by their names and first bytes, and workbook.h turns a sheet into a
// table.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include <lockstep/engine/io/text/byte_source.h>

namespace lockstep::packing {

// Holds one layer to the limit on unpacked size.
struct UnpackLimit {
  const uint64_t* packed;  // The bytes read so far from the outermost file.
  uint64_t unpacked = 0;

  void Spend(uint64_t bytes, const std::string& name);
};

using Unpacker = std::unique_ptr<ByteSource>(std::unique_ptr<ByteSource>,
                                             UnpackLimit);

// Through zlib, since libarchive does not check a gzip stream's checksum.
Unpacker Gunzip;
// bzip2, xz and zstd.
Unpacker Decompress;
// The member of a tar or zip archive that is the graph, or the sheet of a
// workbook. It is held in memory, since a later member may prove likelier.
Unpacker GraphInArchive;

// Why a file or member that starts so, or has that path, is not read, as the
// end of the sentence "FILE is ...". Empty if nothing is known of it.
std::string_view BinaryKind(std::string_view start);
std::string_view ArchiveKind(const std::string& member);

// How likely a member of that path is to be the graph; 0 if it is not.
// kAnyMember is for a name that says nothing.
inline constexpr int kAnyMember = 2;
int GraphLikelihood(const std::string& path);

// "a.mtx" for "a.mtx.gz".
std::string WithoutCompressionSuffix(const std::string& name);

// Turns UTF-16, Windows-1252 and what an XML declaration names into UTF-8.
// `start` is how the stream begins.
std::unique_ptr<ByteSource> Decode(std::unique_ptr<ByteSource> source,
                                   std::string_view start);

}  // namespace lockstep::packing
