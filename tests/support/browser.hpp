// A page as its reader meets it: in headless Chromium, on a screen or on paper. Chromium is driven through a pipe.
//
// It takes seconds to start, and CTest runs each test in a process of its own. So a test should try many things.
#pragma once

#include <sys/types.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/process.hpp"

namespace domsolve {

// Whatever goes wrong throws, a selector that matches nothing included.
class Browser {
 public:
  // The widths in pixels. `paper` is A4 within its margins, with the style and the events of printing.
  enum class Medium : std::uint16_t { desktop = 1320, phone = 390, paper = 718 };

  // Chromium and pdftotext. A test should skip without them.
  static bool is_installed();

  Browser();
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  // `fragment` is what follows the "#" of a link. It returns once nothing on the page is aria-busy.
  void open(const std::string& html, const std::string& fragment = "");
  void show_on(Medium medium);

  // With the mouse, so the element must be in sight once it is scrolled to.
  void click(const std::string& selector);
  // In place of what the field holds.
  void type(const std::string& selector, const std::string& text);
  void choose(const std::string& selector, const std::string& option);
  // To an earlier view of the same page.
  void back();

  // What can be read there, with one space for each run of white space.
  std::string text(const std::string& selector = "body");
  // The value of an expression, or of its promise.
  nlohmann::json evaluate(const std::string& script);
  // The text of each sheet of a real PDF, spaced as above.
  std::vector<std::string> print();

  // Errors and warnings of the console since the last call, and what is wrong with the layout now: text beyond the
  // right edge, a number or a short <bdi> that breaks over two lines, and "NaN" or "undefined".
  std::vector<std::string> faults();

 private:
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());
  nlohmann::json next_message();
  void settle();
  void stop() noexcept;

  Sandbox box_;
  pid_t process_ = 0;
  int pipe_ = -1;
  std::string unread_;
  std::string session_;
  int calls_ = 0;
  Medium medium_ = Medium::desktop;
  std::vector<std::string> errors_;
};

}  // namespace domsolve
