#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

#include <doctest/doctest.h>

#include <lockstep/engine/base/system_limits.h>

namespace lockstep {
namespace {

// A folder that stands for the root of a machine with 1,024,000 bytes free.
class Machine {
 public:
  explicit Machine(const std::map<std::string, std::string>& files) {
    REQUIRE(mkdtemp(root_.data()) != nullptr);
    Write("proc/meminfo", "MemTotal: 2000 kB\nMemAvailable: 1000 kB\n");
    for (const auto& [name, text] : files) Write(name, text);
  }
  ~Machine() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  const std::string& root() const { return root_; }
  void Write(const std::string& name, const std::string& text) const {
    const std::filesystem::path path = root_ + "/" + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }

 private:
  std::string root_ = std::filesystem::temp_directory_path() / "lockstepXXXXXX";
};

TEST_CASE("with no control group, the machine is the limit") {
  const Machine machine({});
  CHECK(AvailableMemory(machine.root()) == 1'024'000);
  CHECK_FALSE(CoreQuota(machine.root()));
}

TEST_CASE("the least limit along a path of version 2 counts") {
  const Machine machine({
      {"proc/self/cgroup", "0::/slurm/job:7/step\n"},
      {"proc/self/mountinfo",
       "22 1 8:1 / / rw - ext4 /dev/sda rw\n"
       "30 22 0:26 / /my\\040groups rw shared:4 - cgroup2 cgroup2 rw\n"},
      {"my groups/other/memory.max", "5\n"},
      {"my groups/slurm/memory.max", "9000\n"},
      {"my groups/slurm/cpu.max", "800000 100000\n"},
      {"my groups/slurm/job:7/memory.max", "5000\n"},
      {"my groups/slurm/job:7/memory.stat", "anon 700\nfile 4000\nshmem 30\n"},
      {"my groups/slurm/job:7/cpu.max", "125000 50000\n"},
      {"my groups/slurm/job:7/step/memory.max", "max\n"},
      {"my groups/slurm/job:7/step/cpu.max", "max 100000\n"},
  });
  CHECK(AvailableMemory(machine.root()) == 4270);
  CHECK(CoreQuota(machine.root()) == 3);

  // Other jobs have used up most of a wider limit, and then all of it.
  machine.Write("my groups/slurm/memory.stat", "anon 8000\n");
  CHECK(AvailableMemory(machine.root()) == 1000);
  machine.Write("my groups/slurm/memory.stat", "anon 9001\n");
  CHECK(AvailableMemory(machine.root()) == 0);
}

TEST_CASE("version 1 has a hierarchy for each controller") {
  const Machine machine({
      {"proc/self/cgroup",
       "5:cpuset:/\n4:memory:/a/b\n3:cpu,cpuacct:/c/d\n0::/\n"},
      {"proc/self/mountinfo",
       "31 22 0:27 / /g/memory rw - cgroup cgroup rw,memory\n"
       "32 22 0:28 / /g/set rw - cgroup cgroup rw,cpuset\n"
       "33 22 0:29 / /g/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
       "34 22 0:30 / /g/unified rw - cgroup2 cgroup2 rw\n"},
      {"g/memory/a/b/memory.limit_in_bytes", "9223372036854771712\n"},
      {"g/memory/a/memory.limit_in_bytes", "6000\n"},
      {"g/memory/a/memory.stat", "rss 1\ntotal_cache 900\ntotal_rss 500\n"},
      {"g/cpu/c/d/cpu.cfs_quota_us", "-1\n"},
      {"g/cpu/c/d/cpu.cfs_period_us", "100000\n"},
      {"g/cpu/c/cpu.cfs_quota_us", "50000\n"},
      {"g/cpu/c/cpu.cfs_period_us", "100000\n"},
  });
  CHECK(AvailableMemory(machine.root()) == 5500);
  CHECK(CoreQuota(machine.root()) == 1);
}

TEST_CASE("a container sees its own group at the top of the mount") {
  const Machine machine({
      {"proc/self/cgroup", "4:memory:/docker/abc\n0::/\n"},
      {"proc/self/mountinfo",
       "31 22 0:27 /docker/abc /g/memory ro - cgroup cgroup rw,memory\n"
       "32 22 0:27 /docker/ab /g/other ro - cgroup cgroup rw,memory\n"
       "33 22 0:28 / /g/two ro - cgroup2 cgroup2 rw\n"},
      {"g/memory/memory.limit_in_bytes", "7000\n"},
      {"g/other/memory.limit_in_bytes", "5\n"},
      {"g/two/cpu.max", "200000 100000\n"},
  });
  CHECK(AvailableMemory(machine.root()) == 7000);
  CHECK(CoreQuota(machine.root()) == 2);
  machine.Write("g/memory/memory.stat", "hierarchical_memory_limit 3000\n");
  CHECK(AvailableMemory(machine.root()) == 3000);
}

}  // namespace
}  // namespace lockstep
