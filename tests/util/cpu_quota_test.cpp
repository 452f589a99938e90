#include "domsolve/util/cpu_quota.hpp"

#include <gtest/gtest.h>

#include "support/process.hpp"

namespace domsolve {
namespace {

class CpuQuota : public testing::Test, protected Sandbox {
 protected:
  void put(const std::string& name, const std::string& line) const {
    std::filesystem::create_directories(path(name).parent_path());
    write(name, line + "\n");
  }
  void put_version_1(const std::string& folder, const std::string& quota) const {
    put(folder + "/cpu.cfs_quota_us", quota);
    put(folder + "/cpu.cfs_period_us", "100000");
  }
  [[nodiscard]] std::optional<double> quota() const { return cpu_quota(path(".")); }
};

TEST_F(CpuQuota, IsNoneWithoutCgroups) { EXPECT_EQ(quota(), std::nullopt); }

TEST_F(CpuQuota, InVersion2IsTheTightestOnTheWayUp) {
  put("proc/self/mountinfo",
      "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
      "30 21 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  put("proc/self/cgroup", "0::/pods/night:ly/job");
  put("sys/fs/cgroup/pods/other/cpu.max", "10000 100000");
  put("sys/fs/cgroup/pods/night:ly/job/cpu.max", "max 100000");
  EXPECT_EQ(quota(), std::nullopt);
  put("sys/fs/cgroup/pods/cpu.max", "125000 50000");
  EXPECT_EQ(quota(), 2.5);
  put("sys/fs/cgroup/pods/night:ly/cpu.max", "800000 100000");
  EXPECT_EQ(quota(), 2.5);
  put("sys/fs/cgroup/pods/night:ly/job/cpu.max", "50000 100000");
  EXPECT_EQ(quota(), 0.5);
}

TEST_F(CpuQuota, InACgroupNamespaceIsAtTheTopOfTheMount) {
  put("proc/self/mountinfo", R"(30 21 0:26 / /my\040groups ro - cgroup2 cgroup rw)");
  put("proc/self/cgroup", "0::/");
  put("my groups/cpu.max", "200000 100000");
  EXPECT_EQ(quota(), 2);
  put("proc/self/cgroup", "0::/../elsewhere");
  EXPECT_EQ(quota(), std::nullopt);
}

// Docker mounts the container's own cgroup, while /proc/self/cgroup has the host's path.
TEST_F(CpuQuota, InVersion1ComesFromTheCpuController) {
  put("proc/self/mountinfo",
      "31 25 0:27 /docker/ab /sys/fs/cgroup/cpuset ro master:9 - cgroup cgroup rw,cpuset\n"
      "32 25 0:28 /docker/ab /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
      "33 25 0:28 /docker/a /neighbour ro - cgroup cgroup rw,cpu,cpuacct\n"
      "34 25 0:29 / /sys/fs/cgroup/unified ro - cgroup2 cgroup2 rw");
  put("proc/self/cgroup", "5:cpuset:/docker/ab\n4:cpu,cpuacct:/docker/ab/job\n0::/");
  put_version_1("sys/fs/cgroup/cpuset", "1000");
  put_version_1("neighbour", "1000");
  put_version_1("sys/fs/cgroup/cpu,cpuacct/job", "-1");
  EXPECT_EQ(quota(), std::nullopt);
  put_version_1("sys/fs/cgroup/cpu,cpuacct", "300000");
  EXPECT_EQ(quota(), 3);
}

TEST_F(CpuQuota, IgnoresNonsense) {
  put("proc/self/mountinfo", "short line\n30 21 0:26 / /groups rw - cgroup2 none rw");
  put("proc/self/cgroup", "0::/");
  for (const char* text : {"", "100000", "100000 0", "0 100000", "lots"}) {
    put("groups/cpu.max", text);
    EXPECT_EQ(quota(), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace domsolve
