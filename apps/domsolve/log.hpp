// Messages on standard error. Every text is escaped here, so no id can forge a line or steer a terminal.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve::cli {

enum class LogFormat : std::uint8_t { text, json };
inline constexpr std::array<std::string_view, 2> kLogFormatNames{"text", "json"};

struct LogSettings {
  bool quiet = false;
  bool verbose = false;
  LogFormat format = LogFormat::text;
};

// A figure that a message states in words, repeated under a key of its own in a JSON log.
struct LogField {
  std::string_view key;
  double value = 0;
};

void configure_log(const LogSettings& settings);

void log_error(std::string_view text);
void log_warning(std::string_view text);
void log_info(std::string_view text, const std::vector<LogField>& fields = {});
void log_verbose(std::string_view text, const std::vector<LogField>& fields = {});
// An error for when there may be no memory to spare. `text` is written as it is.
void log_last_words(std::string_view text) noexcept;

// Only on a terminal, and not with --quiet or a JSON log.
bool progress_is_shown();
// One line, which the next progress or message replaces. An empty text wipes it.
void show_progress(std::string_view text);

}  // namespace domsolve::cli
