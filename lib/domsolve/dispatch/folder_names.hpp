#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

// A name for each store's folder that Linux, macOS and Windows all take, and on none of which two names are the same
// or one is among `taken`. It is the id where that will do. Otherwise it is what is harmless of the id, then ~ and a
// hash of the id, so that no store ever gets a folder that was another's.
std::vector<std::string> folder_names(const std::vector<std::string_view>& ids,
                                      std::span<const std::string_view> taken);

}  // namespace domsolve
