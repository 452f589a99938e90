#pragma once

#include <stdexcept>

namespace domsolve {

// Bad flags or input (exit 2). The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A file could not be written or read to its end (exit 1).
class IoError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The solver broke one of its own rules (exit 1).
class InternalError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

}  // namespace domsolve
