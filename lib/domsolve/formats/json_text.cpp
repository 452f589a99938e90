#include "domsolve/formats/json_text.hpp"

#include <stdexcept>

#include "domsolve/util/text.hpp"

namespace domsolve {

void VersionFinder::keep(char letter) {
  constexpr std::size_t kMostBytes = 64;
  if (depth_ == 1 && word_.size() < kMostBytes) word_ += letter;
}

void VersionFinder::scan(std::string_view piece) {
  for (std::size_t at = 0; at < piece.size() && !done_; ++at) {
    const char letter = piece[at];
    if (letter == '"' && !escaped_) {
      in_string_ = !in_string_;
    } else if (in_string_) {
      escaped_ = !escaped_ && letter == '\\';
      keep(letter);
    } else if (letter == '{' || letter == '[') {
      ++depth_;
    } else if (letter == '}' || letter == ']') {
      done_ = --depth_ <= 0;
    } else if (depth_ == 1 && (letter == ':' || letter == ',')) {
      done_ = in_value_;
      in_value_ = in_value_ || (letter == ':' && word_ == "version");
      if (!done_) word_.clear();
    } else if (letter > ' ') {
      keep(letter);
    }
  }
}

std::string_view JsonText::decode() {
  if (failure_) return {};
  try {
    const std::string_view piece = decoder_.next();
    finder_.scan(piece);
    return piece;
  } catch (const std::runtime_error&) {
    failure_ = std::current_exception();
    return {};
  }
}

bool JsonText::read(std::string& out) {
  const std::scoped_lock lock(mutex_);
  const std::string_view piece = held_.empty() ? decode() : held_.front();
  out += piece;
  if (!held_.empty()) held_.pop_front();
  return !piece.empty();
}

bool JsonText::failed() {
  const std::scoped_lock lock(mutex_);
  return failure_ != nullptr;
}

void JsonText::throw_failure() {
  if (failed()) std::rethrow_exception(failure_);
}

double JsonText::find_version() {
  const std::scoped_lock lock(mutex_);
  while (!finder_.done()) {
    const std::string_view piece = decode();
    if (piece.empty()) break;
    held_.emplace_back(piece);
  }
  return parse_number(trim(finder_.value())).value_or(0);
}

}  // namespace domsolve
