// What all HTML pages share: one file that loads nothing, a style for screens and for paper (assets/base.css), and
// building blocks for those that have a script (assets/dom.js).
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

namespace domsolve {

// How the user wants a page headed, and its figures shown. Nothing is converted but weights.
struct Presentation {
  std::string title;     // empty for the page's own
  std::string date;      // of day 0, as 2026-12-21; may be empty
  std::string currency;  // a code such as EUR, or a sign; may be empty
  bool pounds = false;
};

// A user's text, safe between tags and in a quoted attribute. Put an id in <bdi>, which also keeps it on one line.
std::string html_text(std::string_view text);

// Up to the start of the body. `title` is plain text, and `style` follows the shared one.
void begin_document(std::ostream& out, std::string_view title, std::string_view style = {});
// For the script's dataOf(id).
void write_document_data(std::ostream& out, std::string_view id, std::string_view json);
// At most once, after the markup and the data. The building blocks come before it.
void write_document_script(std::ostream& out, std::string_view script, const Presentation& presentation = {});
void end_document(std::ostream& out);

}  // namespace domsolve
