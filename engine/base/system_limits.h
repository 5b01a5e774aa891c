// What Linux allows this process. Containers, systemd and Slurm put it in a
// control group, of version 1 or 2, and a limit on that group or on any group
// above it applies. `root` is put before every path that is read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace lockstep {

// The number after the word `key` in a file, or the file's first number.
std::optional<uint64_t> ReadSystemNumber(const std::string& path,
                                         std::string_view key = "");

// The bytes that can still be taken: the least that the machine or any of the
// groups has left. Cached files count as free.
std::optional<uint64_t> AvailableMemory(const std::string& root = "");

// The least CPU quota of the groups in cores, rounded up.
std::optional<uint64_t> CoreQuota(const std::string& root = "");

}  // namespace lockstep
