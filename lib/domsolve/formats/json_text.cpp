#include "domsolve/formats/json_text.hpp"

#include <utility>

#include "domsolve/model/errors.hpp"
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
  const std::string_view piece = decoder_.next();
  finder_.scan(piece);
  return piece;
}

bool JsonText::read(std::string& out) {
  const std::scoped_lock lock(mutex_);
  if (!held_.empty()) {
    out += held_.front();
    held_.pop_front();
    return true;
  }
  if (failure_) std::rethrow_exception(failure_);
  const std::string_view piece = decode();
  out += piece;
  return !piece.empty();
}

double JsonText::find_version() {
  const std::scoped_lock lock(mutex_);
  try {
    while (!finder_.done() && !failure_) {
      const std::string_view piece = decode();
      if (piece.empty()) break;
      held_.emplace_back(piece);
    }
  } catch (const std::runtime_error&) {
    // A fault in the text before it is the one to report.
    failure_ = std::current_exception();
  }
  return parse_number(trim(finder_.value())).value_or(0);
}

}  // namespace domsolve
