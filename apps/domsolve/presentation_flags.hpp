// The flags of the commands that write a page.
#pragma once

#include "command.hpp"
#include "domsolve/report/html/document.hpp"

namespace domsolve::cli {

// --title, --date, --currency and --pounds
void add_presentation_flags(Command& command, Presentation& presentation);

}  // namespace domsolve::cli
