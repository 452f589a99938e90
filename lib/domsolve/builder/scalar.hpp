// One value of a file, and its reading as an id, a number or a choice.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/types.hpp"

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
  [[nodiscard]] bool blank() const;
  // For messages.
  [[nodiscard]] std::string shown() const;

  // These take what is meant, whether it is written as a string or not, and throw ValueError otherwise.
  [[nodiscard]] std::string_view as_id() const;
  [[nodiscard]] double as_number() const;
  [[nodiscard]] double as_number(double least, double most) const;
  // A whole number from 0, cut off at kUnlimited.
  [[nodiscard]] std::int64_t as_count() const;
  // Also yes and no, or 1 and 0.
  [[nodiscard]] bool as_boolean() const;
  // The position among `names`, in any letter case.
  [[nodiscard]] std::size_t as_choice(std::span<const std::string_view> names) const;
};

// Throws ValueError unless this release reads that version of batch and plan.
int read_version(const Scalar& version);

}  // namespace domsolve
