#pragma once

#include <atomic>

namespace domsolve::cli {

// From here on SIGINT, SIGTERM and SIGHUP end the process without leaving a temporary file, and a closed pipe or a
// file-size limit is a failed write instead of a signal. Call it on the thread that writes the outputs.
void install_signal_handlers();

// From here on the first SIGINT or SIGTERM only sets the flag that this returns. A second ends the process.
const std::atomic<bool>& defer_first_signal();

}  // namespace domsolve::cli
