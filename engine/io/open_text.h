#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include <lockstep/engine/io/text/byte_source.h>

namespace lockstep {

// Layers of compression and archives around one file.
inline constexpr int kMostLayers = 4;
// Past this size, a file may unpack to at most kMostExpansion times its own.
inline constexpr uint64_t kFreelyUnpackedBytes = uint64_t{64} << 20;
inline constexpr uint64_t kMostExpansion = 10'000;

// The UTF-8 text in `raw`, whatever compression, archive and encoding it came
// in. Nothing is written to disk. Refuses binary data.
std::unique_ptr<ByteSource> OpenText(std::unique_ptr<ByteSource> raw);

// All the text of a small file, or of standard input for "-".
std::string ReadText(const std::string& path);

}  // namespace lockstep
