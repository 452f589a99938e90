// Keeps a quote that only starts a cell, as in "Big" box, from swallowing the cells and rows that follow.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace domsolve {

// A filter in front of the CSV parser. It quotes such a cell properly where that makes its line as wide as the header.
// A quoted cell may hold a line break, so a quote that is merely left open counts as stray only if the next line
// looks like a row too.
class StrayQuoteFilter {
 public:
  // `on_doubt` is called before a line whose open quote was taken as stray is passed on.
  StrayQuoteFilter(char delimiter, std::size_t width, std::function<void(std::string_view)> on_text,
                   std::function<void()> on_doubt);

  void feed(std::string_view bytes);
  void finish();

 private:
  void pass_on(bool to_the_end);
  [[nodiscard]] std::string mended(std::string_view line, std::string_view next_line, bool& in_doubt);

  char delimiter_;
  std::size_t width_;
  std::function<void(std::string_view)> on_text_;
  std::function<void()> on_doubt_;
  std::string held_;
  bool in_quotes_ = false;  // at the start of what is held
};

}  // namespace domsolve
