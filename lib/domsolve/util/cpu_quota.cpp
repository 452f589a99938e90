#include "domsolve/util/cpu_quota.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>
#include <vector>

namespace domsolve {
namespace {

// A line of /proc/self/mountinfo.
struct Mount {
  std::string top;  // the cgroup that shows at `point`
  std::string point;
  std::string type;
  std::string options;
};

// The kernel writes a space in a path as \040.
std::string unescaped(std::string path) {
  for (std::size_t at = path.find('\\'); at != std::string::npos && at + 4 <= path.size();
       at = path.find('\\', at + 1)) {
    int code = 0;
    std::from_chars(path.data() + at + 1, path.data() + at + 4, code, 8);
    path.replace(at, 4, 1, static_cast<char>(code));
  }
  return path;
}

std::vector<Mount> read_mounts(const std::string& root) {
  std::vector<Mount> mounts;
  std::ifstream file(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(file, line);) {
    std::istringstream fields(line);
    Mount mount;
    std::string skipped;
    fields >> skipped >> skipped >> skipped >> mount.top >> mount.point;
    while (fields >> skipped && skipped != "-") continue;
    if (fields >> mount.type >> skipped >> mount.options) {
      mounts.push_back({unescaped(mount.top), unescaped(mount.point), mount.type, mount.options});
    }
  }
  return mounts;
}

bool lists_cpu(const std::string& names) { return (',' + names + ',').find(",cpu,") != std::string::npos; }

// No limit is written as "max" in version 2, and as -1 in version 1.
std::optional<double> quota_of(const std::string& folder) {
  long long allowed = 0;
  long long period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> allowed >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> allowed;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (allowed <= 0 || period <= 0) return std::nullopt;
  return static_cast<double>(allowed) / static_cast<double>(period);
}

// Empty for the mount's top, and otherwise as "/a/b". Nothing if the mount does not show that cgroup.
std::optional<std::string> path_within(const Mount& mount, const std::string& cgroup) {
  if (cgroup == mount.top) return "";
  const std::string prefix = mount.top.ends_with('/') ? mount.top : mount.top + '/';
  if (!cgroup.starts_with(prefix) || cgroup.starts_with(prefix + "..")) return std::nullopt;
  return cgroup.substr(prefix.size() - 1);
}

}  // namespace

std::optional<double> cpu_quota(const std::string& root) {
  const std::vector<Mount> mounts = read_mounts(root);
  std::optional<double> tightest;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string number, controllers, cgroup;
       std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, cgroup);) {
    for (const Mount& mount : mounts) {
      const bool limits_cpu = controllers.empty()
                                  ? mount.type == "cgroup2"
                                  : mount.type == "cgroup" && lists_cpu(controllers) && lists_cpu(mount.options);
      const std::optional<std::string> within = limits_cpu ? path_within(mount, cgroup) : std::nullopt;
      if (!within) continue;
      const std::string top = root + mount.point;
      for (std::string folder = top + *within;; folder.resize(folder.rfind('/'))) {
        if (const std::optional<double> quota = quota_of(folder))
          tightest = std::min(*quota, tightest.value_or(*quota));
        if (folder.size() <= top.size()) break;
      }
    }
  }
  return tightest;
}

}  // namespace domsolve
