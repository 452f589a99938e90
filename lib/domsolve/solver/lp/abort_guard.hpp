// Debian builds CLP with its assertions on, and CLP also calls abort() where it finds itself cycling. Either would end
// the process with no plan. So this file defines abort() and __assert_fail(), which the dynamic linker then prefers to
// the C library's. On a thread inside returns_without_abort() they jump back to it. Anywhere else they call the C
// library's own, and no signal handler is involved.
#pragma once

#include <functional>

namespace domsolve {

// If false, no destructor within `call` has run, and whatever it was changing must not be touched again, even to
// destroy it. An exception passes through.
[[nodiscard]] bool returns_without_abort(const std::function<void()>& call);

// For our own code that a guarded call calls back: its assertions end the process as usual.
bool outside_abort_guard(const std::function<bool()>& call);

}  // namespace domsolve
