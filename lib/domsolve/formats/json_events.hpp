// Passes what a parser finds on to a JsonHandler. It keeps the path, and holds back the values that the handler skips.
#pragma once

#include <array>

#include "domsolve/formats/json_parser.hpp"

namespace domsolve {

class JsonEvents {
 public:
  explicit JsonEvents(JsonHandler& handler) : handler_(handler) {}

  void begin(Container container) {
    if (!skipping() && !handler_.begin(container)) skip_depth_ = depth_;
    if (depth_ == kMaxNesting) refuse_nesting();
    levels_[++depth_] = {container};
  }

  void end() {
    --depth_;
    if (!skipping()) handler_.end();
    end_value();
  }

  // A key that is lasting stays in memory until the end of its value, or until keep_keys().
  enum class Lasting : std::uint8_t { no, yes };
  void key(std::string_view name, Lasting lasting = Lasting::yes) {
    levels_[depth_].key = name;
    if (lasting == Lasting::no) keep_keys();
    if (!skipping() && !handler_.key(name)) skip_depth_ = depth_;
  }

  void value(const Scalar& value) {
    if (!skipping()) handler_.value(value);
    end_value();
  }

  // Copies the keys of the path.
  void keep_keys();
  [[nodiscard]] std::size_t depth() const { return depth_; }
  // Such as orders[12].lines[0].quantity.
  [[nodiscard]] std::string path() const;

 private:
  static constexpr std::size_t kNotSkipping = kMaxNesting + 1;
  static constexpr std::size_t kShownLevels = 8;
  static constexpr std::size_t kShownKeyBytes = 64;

  struct Level {
    Container container = Container::object;
    std::uint64_t index = 0;
    std::string_view key;
  };

  [[noreturn]] static void refuse_nesting();
  [[nodiscard]] bool skipping() const { return skip_depth_ != kNotSkipping; }

  void end_value() {
    if (skip_depth_ == depth_) skip_depth_ = kNotSkipping;
    ++levels_[depth_].index;
    levels_[depth_].key = {};
  }

  JsonHandler& handler_;
  std::array<Level, kMaxNesting + 1> levels_;
  std::array<std::string, kShownLevels + 1> kept_keys_;
  std::size_t depth_ = 0;
  std::size_t skip_depth_ = kNotSkipping;  // the depth of the value that is being passed over
};

}  // namespace domsolve
