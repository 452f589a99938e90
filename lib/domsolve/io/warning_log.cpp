#include "domsolve/io/warning_log.hpp"

namespace domsolve {

std::vector<std::string> WarningLog::texts() const {
  constexpr std::array<const char*, kKinds> kHeadings{"unknown key, ignored",
                                                      "store matched by ignoring letter case",
                                                      "unknown store, which matches nothing",
                                                      "item matched by ignoring letter case",
                                                      "item that matches several when letter case is ignored, so none",
                                                      "stock kept apart from an ordered item of another letter case",
                                                      "method that no rate has",
                                                      "quantity rounded to 0.001",
                                                      "stock below 0, counted as 0",
                                                      "line with a quantity of 0 or less, skipped"};
  std::vector<std::string> texts;
  for (std::size_t kind = 0; kind < kKinds; ++kind) {
    const Tally& tally = tallies_[kind];
    if (tally.times == 0) continue;
    std::string text = kHeadings[kind];
    if (tally.times > 1) text += " (" + std::to_string(tally.times) + " times)";
    const char* separator = ": ";
    for (const std::string& example : tally.examples) {
      (text += separator) += example;
      separator = "; ";
    }
    if (tally.times > tally.examples.size()) text += "; ...";
    texts.push_back(std::move(text));
  }
  return texts;
}

}  // namespace domsolve
