// A replay for scripts, for a terminal and as a page.
#pragma once

#include <iosfwd>

#include "domsolve/nights/replay/replay.hpp"
#include "domsolve/report/html/document.hpp"

namespace domsolve::nights {

void write_replay_json(std::ostream& out, const Replay& replay);
void write_replay_text(std::ostream& out, const Replay& replay);
void write_replay_page(std::ostream& out, const Replay& replay, const Presentation& presentation);

// How policies that shipped different amounts were compared, as a sentence or two.
std::string comparison_words(const Replay& replay);

// Of assets/, embedded by the build.
std::string_view replay_script();
std::string_view replay_style();

}  // namespace domsolve::nights
