#include "domsolve/formats/json_events.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {

void JsonEvents::refuse_nesting() {
  throw ValueError("nesting is deeper than the limit of " + std::to_string(kMaxNesting));
}

void JsonEvents::keep_keys() {
  for (std::size_t depth = 1; depth <= std::min(depth_, kShownLevels); ++depth) {
    std::string_view& key = levels_[depth].key;
    if (key.data() != kept_keys_[depth].data()) key = kept_keys_[depth] = key.substr(0, kShownKeyBytes);
  }
}

std::string JsonEvents::path() const {
  std::string text;
  for (const Level& level : std::span(levels_).subspan(1, std::min(depth_, kShownLevels))) {
    if (level.container == Container::list) {
      text += '[' + std::to_string(level.index) + ']';
    } else if (!level.key.empty()) {
      if (!text.empty()) text += '.';
      text += printable(level.key.substr(0, kShownKeyBytes));
    }
  }
  return depth_ > kShownLevels ? text + "..." : text;
}

}  // namespace domsolve
