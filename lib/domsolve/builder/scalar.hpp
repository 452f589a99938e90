// One value of a file, and its reading as an id, a number or a choice.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/model/types.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

// A cause that lacks its place. Whoever knows the place catches it and throws an InputError with both.
class ValueError : public InputError {
 public:
  using InputError::InputError;
};

inline constexpr const char* kRepeatedKey = "the key appears twice in one object";

struct Scalar {
  enum class Type : std::uint8_t { null, boolean, number, string };

  Type type = Type::null;
  std::string_view text;  // as written, also for a number or a boolean
  double number = 0;      // of a number

  static Scalar of_text(std::string_view text) { return {Type::string, text}; }

  // Null, or a string of nothing but spaces.
  [[nodiscard]] bool blank() const { return type == Type::null || (type == Type::string && trimmed().empty()); }
  // For messages.
  [[nodiscard]] std::string shown() const;

  // These take what is meant, whether it is written as a string or not, and throw ValueError otherwise.
  [[nodiscard]] std::string_view as_id() const {
    const std::string_view id = trimmed();
    if (id.empty() || type == Type::boolean || id.size() > kMaxIdBytes) refuse_id();
    return id;
  }
  [[nodiscard]] double as_number() const { return type == Type::number ? number : parsed_number(); }
  [[nodiscard]] double as_number(double least, double most) const {
    const double value = as_number();
    if (value < least || value > most) refuse_number(least, most);
    return value;
  }
  // A whole number from 0, cut off at kUnlimited.
  [[nodiscard]] std::int64_t as_count() const;
  // Also yes and no, or 1 and 0.
  [[nodiscard]] bool as_boolean() const;
  // The position among `names`, in any letter case.
  [[nodiscard]] std::size_t as_choice(std::span<const std::string_view> names) const;

 private:
  [[nodiscard]] std::string_view trimmed() const {
    const auto visible = [](char byte) { return byte > ' ' && byte <= '~'; };
    return !text.empty() && visible(text.front()) && visible(text.back()) ? text : trim(text);
  }
  [[nodiscard]] double parsed_number() const;
  [[noreturn]] void refuse_id() const;
  [[noreturn]] void refuse_number(double least, double most) const;
};

// Throws ValueError unless this release reads that version of batch and plan.
int read_version(const Scalar& version);

}  // namespace domsolve
