#include "domsolve/io/csv/warnings.hpp"

#include <array>

namespace domsolve {
namespace {

constexpr std::uint64_t kMostExamples = 3;
constexpr std::array<const char*, 8> kHeadings{
    "text that is not UTF-8, read as Windows-1252 for want of --encoding",
    "column not used",
    "row that is not as wide as the header, so a cell may be cut off or shifted",
    "cell that seems to hold whole rows, so a quote may have been left open",
    "row of totals, skipped",
    "id that a spreadsheet may have turned into a number, kept as written",
    "id that differs from another only by a final period or by wide letters, kept apart",
    "list of stores that differs within an order, so each row's applies to its own line (to say which is meant, start "
    "the header with line_ or order_)"};

}  // namespace

void CsvWarnings::add(CsvWarning kind, const std::function<std::string()>& example) {
  Count& count = counts_[kind];
  if (++count.times <= kMostExamples) count.examples += (count.times == 1 ? ": " : "; ") + example();
}

std::vector<std::string> CsvWarnings::texts() const {
  std::vector<std::string> texts;
  for (const auto& [kind, count] : counts_) {
    std::string& text = texts.emplace_back(kHeadings[static_cast<std::size_t>(kind)]);
    if (count.times > 1) text += " (" + std::to_string(count.times) + " times)";
    text += count.examples + (count.times > kMostExamples ? "; ..." : "");
  }
  return texts;
}

}  // namespace domsolve
