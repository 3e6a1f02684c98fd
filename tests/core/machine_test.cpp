#include "core/machine.hpp"

#include <map>

#include "support/testing.hpp"

namespace perfora::testing {
namespace {

ControlGroupLimits limits_with(const std::string& groups,
                               const std::map<Path, std::string>& files) {
  const ScratchFolder root;
  create_directories(root / "proc/self");
  write_file(root / "proc/self/cgroup", groups);
  for (const auto& [name, text] : files) {
    create_directories((root / "sys/fs/cgroup" / name).parent_path());
    write_file(root / "sys/fs/cgroup" / name, text);
  }
  return control_group_limits(root.path());
}

}  // namespace

TEST_CASE("the least limit of a control group and of those above it holds") {
  const ControlGroupLimits second =
      limits_with("0::/slurm/job/step\n", {{"slurm/memory.max", "9000\n"},
                                           {"slurm/job/memory.max", "5000\n"},
                                           {"slurm/job/memory.stat", "anon 1000\nfile 3000\n"},
                                           {"slurm/job/step/memory.max", "max\n"},
                                           {"slurm/cpu.max", "250000 100000\n"},
                                           {"slurm/job/cpu.max", "max 100000\n"},
                                           {"slurm/other/memory.max", "10\n"}});
  CHECK(second.free_bytes == 4000.0);
  CHECK(second.cores == 2.5);

  // In a container of version 1, the top is its own group, and the path leads nowhere.
  const ControlGroupLimits first =
      limits_with("4:memory:/job\n2:cpu,cpuacct:/docker/1f\n0::/\n",
                  {{"memory/memory.limit_in_bytes", "9223372036854771712\n"},
                   {"memory/job/memory.limit_in_bytes", "7000\n"},
                   {"cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
                   {"cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  CHECK(first.free_bytes == 7000.0);
  CHECK(first.cores == 0.5);

  const ControlGroupLimits none = limits_with(
      "1:cpu:/\n", {{"cpu/cpu.cfs_quota_us", "-1\n"}, {"cpu/cpu.cfs_period_us", "100000\n"}});
  CHECK((!none.free_bytes && !none.cores));
}

}  // namespace perfora::testing
