#include "domsolve/dispatch/folder_names.hpp"

#include <unordered_map>
#include <unordered_set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostNameBytes = 100;

// Equal for names that some file system takes for the same.
std::string name_key(std::string_view name) { return fold_case(plain_forms(name)); }

// Windows keeps these for devices, with any extension.
bool is_device_name(std::string_view name) {
  const std::string stem = name_key(trim(name.substr(0, name.find('.'))));
  return among("con prn aux nul conin$ conout$", stem) ||
         (stem.size() == 4 && among("com lpt", stem.substr(0, 3)) && stem[3] >= '0' && stem[3] <= '9');
}

std::string harmless_name(std::string_view id) {
  std::string name = printable(id);
  if (name.size() > kMostNameBytes) {
    name.resize(kMostNameBytes);
    name.resize(std::min(find_invalid_utf8(name), name.size()));
  }
  for (char& letter : name) {
    if (std::string_view("/\\:*?\"<>|~").find(letter) != std::string_view::npos) letter = '_';
  }
  // A dot would hide the folder, and a dash make it a flag to other commands. Windows drops a last dot or space.
  if (name.empty() || name.front() == '.' || name.front() == '-') name.replace(0, 1, "_");
  if (name.back() == '.' || name.back() == ' ') name.back() = '_';
  return is_device_name(name) ? '_' + name : name;
}

// Fowler, Noll and Vo's FNV-1a, in hexadecimal.
std::string short_hash(std::string_view text) {
  std::uint32_t hash = 2166136261U;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 16777619U;
  std::string digits;
  for (int shift = 28; shift >= 0; shift -= 4) digits += "0123456789abcdef"[hash >> shift & 15];
  return digits;
}

}  // namespace

std::vector<std::string> folder_names(const std::vector<std::string_view>& ids,
                                      std::span<const std::string_view> taken) {
  std::unordered_map<std::string, int> claims;
  for (const std::string_view name : taken) ++claims[name_key(name)];
  for (const std::string_view id : ids) ++claims[name_key(id)];
  std::unordered_set<std::string> given;
  std::vector<std::string> names;
  for (const std::string_view id : ids) {
    std::string stem = harmless_name(id);
    if (stem != id || claims[name_key(id)] > 1) stem += '~' + short_hash(id);
    std::string name = stem;
    for (int serial = 2; !given.insert(name_key(name)).second; ++serial) name = stem + '~' + std::to_string(serial);
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace domsolve
