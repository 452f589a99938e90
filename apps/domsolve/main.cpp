#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>

#include "abort_guard.hpp"
#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/files/temporary_file.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/parallel.hpp"
#include "log.hpp"
#include "parser.hpp"
#include "signals.hpp"

namespace domsolve::cli {
namespace {

// If one of the three were closed, the next file opened would take its place. Each is opened the wrong way round, so
// that using it still fails.
void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) < 0) ::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

// Results go through OutputFile, never through stdio. CLP has stray calls of printf(), which would end up in the plan.
void discard_printed_text() {
  if (std::FILE* nowhere = ::fopencookie(nullptr, "w", {})) stdout = nowhere;
}

ExitCode report_current_exception() {
  try {
    throw;
  } catch (const InputError& error) {
    log_error(error.what());
    return ExitCode::bad_input;
  } catch (const IoError& error) {
    log_error(error.what());
  } catch (const std::exception& error) {
    // oneTBB has no type for a thread that cannot start.
    if (std::string_view(error.what()).starts_with("pthread_")) {
      log_last_words("out of memory or of processes: cannot start a thread; try fewer --threads");
    } else if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
      throw;
    } else {
      log_error(std::string("internal error: ") + error.what());
    }
  }
  return ExitCode::failure;
}

// Reporting needs memory too, so that running out is caught last.
ExitCode report_failure() noexcept {
  try {
    return report_current_exception();
  } catch (const std::bad_alloc&) {
    log_last_words("out of memory; nothing was written");
  } catch (...) {
    log_last_words("internal error of an unknown kind");
  }
  return ExitCode::failure;
}

// An exception that nothing can catch, such as one in a worker thread that is starting the next.
[[noreturn]] void on_terminate() {
  static std::mutex first_to_fail;
  first_to_fail.lock();
  remove_temporary_files();
  if (std::current_exception()) {
    report_failure();
  } else {
    log_last_words("out of memory, or an internal error");
  }
  std::_Exit(static_cast<int>(ExitCode::failure));
}

ExitCode run(std::vector<std::string> words) {
  std::vector<Command> commands = all_commands();
  CommonFlags common;
  const Request request = parse_command_line(std::move(words), commands, common);
  ExitCode code = ExitCode::done;
  if (request.command != nullptr) {
    with_threads(common.threads, [&] {
      log_verbose("threads: " + std::to_string(thread_count()), {{"threads", static_cast<double>(thread_count())}});
      code = request.command->run();
    });
  } else {
    OutputFile output("-");
    output.stream() << request.text;
    output.commit();
  }
  return code;
}

}  // namespace
}  // namespace domsolve::cli

int main(int argc, char** argv) {
  using namespace domsolve::cli;
  occupy_standard_descriptors();
  discard_printed_text();
  install_signal_handlers();
  install_abort_guard();
  std::set_terminate(on_terminate);
  try {
    return static_cast<int>(run({argv + 1, argv + argc}));
  } catch (...) {
    return static_cast<int>(report_failure());
  }
}
