#include "domsolve/builder/scalar.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/builder/batch_keys.hpp"

namespace domsolve {

std::string Scalar::shown() const {
  if (type == Type::null) return "null";
  const std::string quoted = in_quotes(text);
  return type == Type::string ? quoted : quoted.substr(1, quoted.size() - 2);
}

void Scalar::refuse_id() const {
  const std::string_view id = trim(text);
  if (id.empty() || type == Type::boolean) throw ValueError("expected an id, found " + shown());
  throw ValueError("the id has " + std::to_string(id.size()) + " bytes, and the limit is " +
                   std::to_string(kMaxIdBytes));
}

double Scalar::parsed_number() const {
  if (const std::optional<double> parsed = parse_number(trim(text))) return *parsed;
  const bool has_comma = text.find(',') != std::string_view::npos;
  throw ValueError("expected a number, found " + shown() +
                   (has_comma ? "; write it with a decimal point and no thousands separator" : ""));
}

void Scalar::refuse_number(double least, double most) const {
  if (as_number() < least) {
    throw ValueError(shown() +
                     (least == 0 ? " must not be negative" : " is below the limit of " + format_exact(least)));
  }
  throw ValueError(shown() + " is above the limit of " + format_exact(most));
}

std::int64_t Scalar::as_count() const {
  const double value = as_number(0, kInfinity);
  if (value != std::floor(value)) throw ValueError("expected a whole number, found " + shown());
  return static_cast<std::int64_t>(std::min(value, static_cast<double>(kUnlimited)));
}

bool Scalar::as_boolean() const {
  const std::string word = fold_case(trim(text));
  if (word == "true" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "no" || word == "0") return false;
  throw ValueError("expected true or false, found " + shown());
}

std::size_t Scalar::as_choice(std::span<const std::string_view> names) const {
  const auto found = std::find(names.begin(), names.end(), fold_case(trim(text)));
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  std::string choices;
  for (const std::string_view name : names) choices += (choices.empty() ? "" : ", ") + in_quotes(name);
  throw ValueError("expected one of " + choices + ", found " + shown());
}

int read_version(const Scalar& version) {
  const double number = version.as_number();
  if (number > kNewestVersion) {
    throw ValueError(version.shown() + " is newer than this domsolve, which reads versions 1 to 3");
  }
  if (number != 1 && number != 2 && number != 3) throw ValueError("expected 1, 2 or 3, found " + version.shown());
  return static_cast<int>(number);
}

}  // namespace domsolve
