#include "domsolve/report/html/document.hpp"

#include <ostream>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/report/html/shared_files.hpp"

namespace domsolve {

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
      safe += letter;
    } else {
      safe += "&#" + std::to_string(int{letter}) + ";";
    }
  }
  return safe;
}

void begin_document(std::ostream& out, std::string_view title, std::string_view style) {
  out << R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>)"
      << html_text(title) << "</title>\n<style>\n"
      << shared_style() << style << "</style>\n</head>\n<body>\n";
}

void write_document_data(std::ostream& out, std::string_view id, std::string_view json) {
  out << R"(<script type="application/json" id=")" << id << "\">";
  // Inside a script element only "<" can start anything, and in JSON it occurs only in strings.
  for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
    out << json.substr(0, at) << "\\u003c";
    json.remove_prefix(at + 1);
  }
  out << json << "</script>\n";
}

void write_document_script(std::ostream& out, std::string_view script, const Presentation& presentation) {
  std::string json;
  JsonLine(json)
      .text("date", presentation.date)
      .text("currency", presentation.currency)
      .flag("pounds", presentation.pounds);
  write_document_data(out, "presentation", json);
  out << "<script>\n\"use strict\";\n" << shared_script() << script << "</script>\n";
}

void end_document(std::ostream& out) { out << "</body>\n</html>\n"; }

}  // namespace domsolve
