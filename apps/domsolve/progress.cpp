#include "progress.hpp"

#include <utility>

#include "domsolve/report/words.hpp"
#include "domsolve/util/parallel_time.hpp"
#include "domsolve/util/text.hpp"
#include "log.hpp"
#include "summary.hpp"

namespace domsolve::cli {
namespace {

constexpr std::chrono::milliseconds kDrawingInterval{100};

std::string figures_text(const Progress& progress) {
  std::string text;
  if (progress.best) text += "  best " + money_words(*progress.best);
  if (progress.bound) text += "  bound " + money_words(*progress.bound);
  if (progress.best && progress.bound) text += "  gap " + percent_text(relative_gap(*progress.best, *progress.bound));
  return text;
}

}  // namespace

ProgressLog::~ProgressLog() { show_progress(""); }

void ProgressLog::report(const Progress& progress) {
  const Clock::time_point now = Clock::now();
  if (progress.stage_done) {
    const double seconds = std::chrono::duration<double>(now - stage_start_).count();
    const double serial = seconds - std::chrono::duration<double>(std::exchange(time_in_parallel_loops, {})).count();
    std::vector<LogField> fields{{"seconds", seconds}, {"serial_seconds", serial}};
    if (progress.best) fields.push_back({"best", *progress.best});
    if (progress.bound) fields.push_back({"bound", *progress.bound});
    log_verbose(std::string(progress.stage) + ": " + format_decimal(seconds, 3) + " s (" + format_decimal(serial, 3) +
                    " s serial)" + figures_text(progress),
                fields);
    stage_start_ = now;
    next_drawing_ = now;
  } else if (now >= next_drawing_) {
    show_progress(std::string(progress.stage) + figures_text(progress));
    next_drawing_ = now + kDrawingInterval;
  }
}

void log_method_counts(const MethodCounts& counts) {
  for (std::size_t method = 0; method < counts.size(); ++method) {
    const MethodCount& count = counts[method];
    if (count.runs == 0) continue;
    std::string text = "method " + std::string(kMethodNames[method]) + ": " + std::to_string(count.runs) + " runs, " +
                       format_decimal(count.work / 1e6, 1) + " million of work";
    if (count.gain != 0) text += ", gain " + money_words(count.gain);
    if (count.fill_gain != 0) text += ", fill " + format_decimal(count.fill_gain);
    log_verbose(text, {{"runs", static_cast<double>(count.runs)},
                       {"work", count.work},
                       {"gain", count.gain},
                       {"fill_gain", count.fill_gain}});
  }
}

}  // namespace domsolve::cli
