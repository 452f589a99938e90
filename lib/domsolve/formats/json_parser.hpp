// JSON as a stream of events, within the limits on input.
#pragma once

#include <optional>
#include <string>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/formats/json_text.hpp"

namespace domsolve {

enum class Container : std::uint8_t { object, list };

constexpr const char* container_name(Container container) {
  return container == Container::object ? "an object" : "a list";
}

// Throws the ValueError for a value of the wrong kind. With no container, a single value was expected.
[[noreturn]] void refuse_shape(std::optional<Container> expected, const std::string& found);

// A ValueError from any member leaves parse_json as an InputError that starts with the path of the value at hand.
// The calls come one at a time and in the order of the text, but not all from one thread.
class JsonHandler {
 public:
  virtual ~JsonHandler() = default;

  // False passes over the whole container, with no call of end().
  virtual bool begin(Container container) = 0;
  virtual void end() = 0;
  // False passes over the key's value.
  virtual bool key(std::string_view name) = 0;
  virtual void value(const Scalar& value) = 0;
};

inline constexpr std::size_t kJsonBlockBytes = std::size_t{1} << 20;

// Reads one JSON value and the end of the input. Throws InputError, with line and column for a syntax error.
void parse_json(JsonText& text, JsonHandler& handler, std::size_t block_bytes = kJsonBlockBytes);

}  // namespace domsolve
