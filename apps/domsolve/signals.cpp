#include "signals.hpp"

#include <pthread.h>

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "domsolve/files/temporary_file.hpp"

namespace domsolve::cli {
namespace {

// timeout(1) signals its child and then its own process group, so one request to stop can arrive twice.
constexpr std::int64_t kEchoMilliseconds = 30;

pthread_t main_thread;
std::atomic<bool> deferring;
std::atomic<bool> interrupted;
std::atomic<int> first_signal;
std::atomic<std::int64_t> first_signal_time;

std::int64_t milliseconds_now() {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
}

bool is_deferred(int signal) {
  if (!deferring || signal == SIGHUP) return false;
  if (interrupted) return signal == first_signal && milliseconds_now() - first_signal_time < kEchoMilliseconds;
  first_signal = signal;
  first_signal_time = milliseconds_now();
  interrupted = true;
  return true;
}

void on_signal(int signal) {
  const int saved_errno = errno;
  if (::pthread_equal(::pthread_self(), main_thread) == 0) {
    // Only with the main thread stopped is it certain that no temporary file is about to appear.
    ::pthread_kill(main_thread, signal);
  } else if (!is_deferred(signal)) {
    remove_temporary_files();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
  errno = saved_errno;
}

}  // namespace

void install_signal_handlers() {
  main_thread = ::pthread_self();
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  ::sigfillset(&action.sa_mask);
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  const bool under_nohup = std::signal(SIGHUP, SIG_IGN) == SIG_IGN;
  if (!under_nohup) ::sigaction(SIGHUP, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& defer_first_signal() {
  deferring = true;
  return interrupted;
}

}  // namespace domsolve::cli
