// Long output, formatted on all threads and written in order.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "domsolve/util/index.hpp"

namespace domsolve {

// Cuts [0, count) into runs. `format` appends the text of a run, on several threads at once. `write` gets each text
// that is not empty, in order and while later ones are formatted; false stops all. Only a few are in memory at a time.
void format_in_chunks(std::uint32_t count, const std::function<void(Range, std::string&)>& format,
                      const std::function<bool(std::string_view)>& write);

}  // namespace domsolve
