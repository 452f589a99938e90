#include "log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <memory>

#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

LogSettings active;
bool progress_on_screen = false;

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made("domsolve", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%v");
    return made;
  }();
  return instance;
}

std::string json_members(std::string_view text, const std::vector<LogField>& fields) {
  std::string members = R"("message":)";
  append_json_string(members, text);
  for (const LogField& field : fields) {
    members.append(",\"").append(field.key).append("\":").append(format_decimal(field.value));
  }
  return members;
}

void log(spdlog::level::level_enum level, std::string_view label, std::string_view text,
         const std::vector<LogField>& fields) {
  if (!logger().should_log(level)) return;
  show_progress("");
  const std::string line =
      active.format == LogFormat::json ? json_members(text, fields) : std::string(label) + printable(text);
  logger().log(level, spdlog::string_view_t(line));
}

std::size_t terminal_width() {
  constexpr std::size_t kUsualWidth = 80;
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

}  // namespace

void configure_log(const LogSettings& settings) {
  active = settings;
  logger().set_level(settings.quiet     ? spdlog::level::err
                     : settings.verbose ? spdlog::level::debug
                                        : spdlog::level::info);
  if (settings.format == LogFormat::json) {
    logger().set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})", spdlog::pattern_time_type::utc);
  } else {
    logger().set_pattern("%v");
  }
}

void log_error(std::string_view text) { log(spdlog::level::err, "error: ", text, {}); }
void log_warning(std::string_view text) { log(spdlog::level::warn, "warning: ", text, {}); }
void log_info(std::string_view text, const std::vector<LogField>& fields) {
  log(spdlog::level::info, "", text, fields);
}
void log_verbose(std::string_view text, const std::vector<LogField>& fields) {
  log(spdlog::level::debug, "", text, fields);
}

void log_last_words(std::string_view text) noexcept {
  const int size = static_cast<int>(text.size());
  if (active.format == LogFormat::json) {
    std::fprintf(stderr, "{\"level\":\"error\",\"message\":\"%.*s\"}\n", size, text.data());
  } else {
    std::fprintf(stderr, "%serror: %.*s\n", progress_on_screen ? "\n" : "", size, text.data());
  }
}

bool progress_is_shown() {
  const char* terminal = std::getenv("TERM");
  return !active.quiet && active.format == LogFormat::text && ::isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void show_progress(std::string_view text) {
  if (text.empty() ? !progress_on_screen : !progress_is_shown()) return;
  // A line that wrapped could not be overwritten.
  const std::string line = "\r" + printable(text).substr(0, terminal_width() - 1) + "\x1b[K";
  std::fputs(line.c_str(), stderr);
  progress_on_screen = !text.empty();
}

}  // namespace domsolve::cli
