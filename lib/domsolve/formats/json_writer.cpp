#include "domsolve/formats/json_writer.hpp"

#include <algorithm>
#include <exception>
#include <ostream>
#include <utility>

#include "domsolve/formats/chunked_text.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

JsonLine::JsonLine(std::string& out, char opening, char closing)
    : out_(out), closing_(closing), exceptions_(std::uncaught_exceptions()) {
  out_ += opening;
}

// Appending can run out of memory, which must reach the caller unless an exception is on its way already.
JsonLine::~JsonLine() noexcept(false) {
  if (std::uncaught_exceptions() == exceptions_) out_ += closing_;
}

std::string& JsonLine::entry() {
  if (!std::exchange(empty_, false)) out_ += ", ";
  return out_;
}

std::string& JsonLine::member(std::string_view key) { return ((entry() += '"') += key) += "\": "; }

JsonLine& JsonLine::raw(std::string_view key, std::string_view json) {
  member(key) += json;
  return *this;
}

JsonLine& JsonLine::text(std::string_view key, std::string_view value) {
  append_json_string(member(key), value);
  return *this;
}

void JsonLine::raw_by_id(std::string_view id, std::string_view json) {
  text(id);
  (out_ += ": ") += json;
}

void JsonLine::text(std::string_view value) { append_json_string(entry(), value); }

void JsonOutline::write(std::ostream& output, const std::function<void(JsonOutline&)>& members) {
  JsonOutline(output, "").write_members(members);
  output << '\n';
}

void JsonOutline::write_members(const std::function<void(JsonOutline&)>& members) {
  output_ << '{';
  members(*this);
  output_ << '\n' << indent_ << '}';
}

void JsonOutline::raw(std::string_view key, std::string_view json) {
  output_ << (std::exchange(empty_, false) ? "\n" : ",\n") << indent_ << "  \"" << key << "\": " << json;
}

void JsonOutline::text(std::string_view key, std::string_view value) {
  std::string json;
  append_json_string(json, value);
  raw(key, json);
}

void JsonOutline::line(std::string_view key, const std::function<void(JsonLine&)>& members) {
  std::string json;
  {
    JsonLine object(json);
    members(object);
  }
  raw(key, json);
}

void JsonOutline::outline(std::string_view key, const std::function<void(JsonOutline&)>& members) {
  raw(key, "");
  JsonOutline(output_, indent_ + "  ").write_members(members);
}

void JsonOutline::outlines(std::string_view key, std::uint32_t count,
                           const std::function<void(std::uint32_t, JsonOutline&)>& members) {
  raw(key, "[");
  for (std::uint32_t index = 0; index < count; ++index) {
    output_ << entry_separator().substr(index == 0 ? 1 : 0);
    JsonOutline(output_, indent_ + "    ").write_members([&](JsonOutline& entry) { members(index, entry); });
  }
  output_ << (count == 0 ? "]" : '\n' + indent_ + "  ]");
}

void JsonOutline::list(std::string_view key, std::uint32_t count, const FormatEntry& format) {
  raw(key, "[");
  const std::string separator = entry_separator();
  const auto format_run = [&](Range run, std::string& text) {
    for (std::uint32_t index = run.begin; index < run.end; ++index) {
      const std::size_t start = (text += separator).size();
      format(index, text);
      if (text.size() == start) text.resize(start - separator.size());
    }
  };
  bool list_empty = true;
  format_in_chunks(count, format_run, [&](std::string_view text) {
    return static_cast<bool>(output_ << text.substr(std::exchange(list_empty, false) ? 1 : 0));  // the first comma
  });
  output_ << (list_empty ? "]" : '\n' + indent_ + "  ]");
}

}  // namespace domsolve
