// Builds JSON text in the layout of batches and plans: an outline that people read, with one record a line.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "domsolve/model/types.hpp"

namespace domsolve {

// An object or a list on one line, appended to a string. It closes when it goes out of scope.
class JsonLine {
 public:
  explicit JsonLine(std::string& out) : JsonLine(out, '{', '}') {}
  JsonLine(const JsonLine&) = delete;
  JsonLine& operator=(const JsonLine&) = delete;
  ~JsonLine() noexcept(false);

  // Members of an object. `json` is written as it is: a formatted number, say.
  JsonLine& raw(std::string_view key, std::string_view json);
  JsonLine& text(std::string_view key, std::string_view value);
  JsonLine& flag(std::string_view key, bool value) { return raw(key, value ? "true" : "false"); }
  [[nodiscard]] JsonLine object(std::string_view key) { return {member(key), '{', '}'}; }
  [[nodiscard]] JsonLine list(std::string_view key) { return {member(key), '[', ']'}; }
  // As raw(), for a key that is a user's text.
  void raw_by_id(std::string_view id, std::string_view json);

  // Entries of a list.
  void raw(std::string_view json) { entry() += json; }
  void text(std::string_view value);
  [[nodiscard]] JsonLine object() { return {entry(), '{', '}'}; }

 private:
  JsonLine(std::string& out, char opening, char closing);
  std::string& entry();
  std::string& member(std::string_view key);

  std::string& out_;
  char closing_;
  int exceptions_;
  bool empty_ = true;
};

// An object with one member a line, written to a stream.
class JsonOutline {
 public:
  // Appends one entry of a list, or nothing to leave it out. Runs on several threads at once.
  using FormatEntry = std::function<void(std::uint32_t index, std::string& out)>;

  // The whole document.
  static void write(std::ostream& output, const std::function<void(JsonOutline&)>& members);

  void raw(std::string_view key, std::string_view json);
  void text(std::string_view key, std::string_view value);
  void line(std::string_view key, const std::function<void(JsonLine&)>& members);
  void outline(std::string_view key, const std::function<void(JsonOutline&)>& members);
  void outlines(std::string_view key, std::uint32_t count,
                const std::function<void(std::uint32_t, JsonOutline&)>& members);
  // One entry a line. Only a few chunks of text are in memory at a time.
  void list(std::string_view key, std::uint32_t count, const FormatEntry& format);

  // What starts an entry's line, for a FormatEntry that writes more than one.
  [[nodiscard]] std::string entry_separator() const { return ",\n" + indent_ + "    "; }

 private:
  JsonOutline(std::ostream& output, std::string indent) : output_(output), indent_(std::move(indent)) {}
  void write_members(const std::function<void(JsonOutline&)>& members);

  std::ostream& output_;
  std::string indent_;  // of its braces
  bool empty_ = true;
};

}  // namespace domsolve
