#include <algorithm>
#include <fstream>
#include <vector>

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/system_limits.h>

namespace lockstep {
namespace {

bool Lists(const std::string& list, const std::string& item) {
  return absl::StrContains("," + list + ",", "," + item + ",");
}

// With no slash at its end, so that the top is empty.
std::string GroupPath(std::string path) {
  if (path.ends_with('/')) path.pop_back();
  return path;
}

// The process's group in the hierarchy of version 1 that has `controller`, or
// in that of version 2 if `controller` is empty.
std::optional<std::string> OwnGroup(const std::string& root,
                                    const std::string& controller) {
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string> fields =
        absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() == 3 && Lists(fields[1], controller)) {
      return GroupPath(fields[2]);
    }
  }
  return std::nullopt;
}

std::string MountPath(const std::string& field) {
  return GroupPath(
      absl::StrReplaceAll(field, {{"\\040", " "}, {"\\134", "\\"}}));
}

// The folders of that group and of those above it, as far as they are mounted:
// a container may see only its own part of the hierarchy.
std::vector<std::string> GroupFolders(const std::string& root,
                                      const std::string& controller) {
  std::vector<std::string> folders;
  const auto group = OwnGroup(root, controller);
  if (!group) return folders;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // "ID PARENT DEVICE TOP PLACE OPTIONS [TAGS] - TYPE SOURCE CONTROLLERS"
    const std::vector<std::string> fields = absl::StrSplit(line, ' ');
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    const bool wanted =
        controller.empty()
            ? type == "cgroup2"
            : type == "cgroup" && Lists(fields.back(), controller);
    const std::string top = MountPath(fields[3]);
    if (!wanted || !(*group + '/').starts_with(top + '/')) continue;
    const std::string place = root + MountPath(fields[4]);
    for (std::string path = group->substr(top.size());;
         path.erase(path.rfind('/'))) {
      folders.push_back(place + path);
      if (path.empty()) break;
    }
  }
  return folders;
}

void LowerTo(uint64_t value, std::optional<uint64_t>& least) {
  least = std::min(least.value_or(value), value);
}

}  // namespace

std::optional<uint64_t> ReadSystemNumber(const std::string& path,
                                         std::string_view key) {
  std::ifstream file(path);
  for (std::string word; word != key && file >> word;) {
  }
  uint64_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

std::optional<uint64_t> AvailableMemory(const std::string& root) {
  auto least = ReadSystemNumber(root + "/proc/meminfo", "MemAvailable:");
  if (least) *least *= 1024;
  const auto take = [&](std::optional<uint64_t> limit, const std::string& stat,
                        const char* own, const char* shared) {
    if (!limit) return;
    const uint64_t used = ReadSystemNumber(stat, own).value_or(0) +
                          ReadSystemNumber(stat, shared).value_or(0);
    LowerTo(*limit - std::min(*limit, used), least);
  };
  for (const std::string& folder : GroupFolders(root, "")) {
    take(ReadSystemNumber(folder + "/memory.max"), folder + "/memory.stat",
         "anon", "shmem");
  }
  for (const std::string& folder : GroupFolders(root, "memory")) {
    const std::string stat = folder + "/memory.stat";
    // The second also covers the groups that are not mounted here.
    for (const auto limit :
         {ReadSystemNumber(folder + "/memory.limit_in_bytes"),
          ReadSystemNumber(stat, "hierarchical_memory_limit")}) {
      take(limit, stat, "total_rss", "total_shmem");
    }
  }
  return least;
}

std::optional<uint64_t> CoreQuota(const std::string& root) {
  std::optional<uint64_t> least;
  // No limit is "max" in version 2, and -1 in version 1.
  const auto take = [&](std::istream& quotas, std::istream& periods) {
    int64_t quota = 0;
    int64_t period = 0;
    if (quotas >> quota && periods >> period && quota > 0 && period > 0) {
      LowerTo(CeilDiv(quota, period), least);
    }
  };
  for (const std::string& folder : GroupFolders(root, "")) {
    std::ifstream both(folder + "/cpu.max");
    take(both, both);
  }
  for (const std::string& folder : GroupFolders(root, "cpu")) {
    std::ifstream quota(folder + "/cpu.cfs_quota_us");
    std::ifstream period(folder + "/cpu.cfs_period_us");
    take(quota, period);
  }
  return least;
}

}  // namespace lockstep
