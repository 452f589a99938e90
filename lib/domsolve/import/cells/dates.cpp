#include "domsolve/import/cells/dates.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <ctime>
#include <vector>

#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

namespace chrono = std::chrono;

constexpr int kSerialOf1970 = 25569;
constexpr int kDaysFrom1900To1904 = 1462;
constexpr int kLastSerial = 2958465;  // 9999-12-31
// A bare number is a date only from 2000 to 2099.
constexpr double kFirstLikelySerial = 36526;
constexpr double kLastLikelySerial = 73050;

// English, then German, French, Spanish, Italian and Dutch. Any beginning of three letters that fits only one counts.
constexpr std::array<std::string_view, 12> kMonths{"january januar janvier enero gennaio januari",
                                                   "february februar f\u00e9vrier febrero febbraio februari",
                                                   "march m\u00e4rz mrz mars marzo maart mrt",
                                                   "april avril abril aprile",
                                                   "may mai mayo maggio mei",
                                                   "june juni juin junio giugno",
                                                   "july juli juillet julio luglio",
                                                   "august ao\u00fbt agosto augustus",
                                                   "september septembre septiembre settembre",
                                                   "october oktober octobre octubre ottobre",
                                                   "november novembre noviembre",
                                                   "december dezember d\u00e9cembre diciembre dicembre"};
constexpr std::array<std::string_view, 7> kWeekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

template <std::size_t Size>
std::optional<int> position_named(const std::array<std::string_view, Size>& names, std::string_view word) {
  if (word.size() < 3) return std::nullopt;
  const auto begins_one = [word](std::string_view spellings) {
    return std::ranges::any_of(split(spellings, ' '), [word](std::string_view name) { return name.starts_with(word); });
  };
  if (std::ranges::count_if(names, begins_one) != 1) return std::nullopt;
  return static_cast<int>(std::ranges::find_if(names, begins_one) - names.begin());
}

int value_of(std::string_view digits) {
  int value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

std::optional<Date> date_of(std::string_view year, int month, std::string_view day) {
  if ((year.size() != 2 && year.size() != 4) || day.size() > 2 || month > 12) return std::nullopt;
  const chrono::year_month_day date{chrono::year(value_of(year) + (year.size() == 2 ? 2000 : 0)),
                                    chrono::month(static_cast<unsigned>(month)),
                                    chrono::day(static_cast<unsigned>(value_of(day)))};
  return date.ok() ? std::optional(static_cast<Date>(chrono::sys_days(date).time_since_epoch().count())) : std::nullopt;
}

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_letter(char byte) { return (byte >= 'a' && byte <= 'z') || static_cast<unsigned char>(byte) >= 0x80; }

// The three parts of a date, without its time of day.
struct Parts {
  std::vector<std::string_view> numbers;
  std::optional<int> month;  // where it is named
  bool dotted = false;
  bool broken = false;
};

Parts parts_of(std::string_view text) {
  Parts parts;
  std::size_t at = 0;
  while (at < text.size() && parts.numbers.size() + (parts.month ? 1 : 0) < 3) {
    const bool digits = is_digit(text[at]);
    std::size_t end = at;
    while (end < text.size() && (digits ? is_digit(text[end]) : is_letter(text[end]))) ++end;
    const std::string_view token = text.substr(at, end - at);
    if (digits) {
      parts.numbers.push_back(token);
      parts.broken = parts.broken || text.substr(end).starts_with(':');
    } else if (token.empty()) {
      parts.dotted = parts.dotted || text[at] == '.';
    } else if (const std::optional<int> month = position_named(kMonths, token); month && !parts.month) {
      parts.month = *month + 1;
    } else if (!weekday_named(token) && !among("st nd rd th of de \u5e74 \u6708", token)) {
      parts.broken = true;
    }
    at = std::max(end, at + 1);
  }
  parts.broken = parts.broken || (at < text.size() && !contains(" t,.z+-_\xe6", text.substr(at, 1)));
  return parts;
}

void read_time(std::string_view text, WrittenDate& date) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) return;
  const std::size_t start = colon > 1 && is_digit(text[colon - 2]) ? colon - 2 : colon - 1;
  const std::size_t end = std::min(text.find_first_not_of("0123456789:.", start), text.size());
  const std::vector<std::string_view> figures = split(text.substr(start, end - start), ':');
  int hour = value_of(figures[0]);
  std::string_view rest = trim(text.substr(end));
  if (rest.starts_with("am") || rest.starts_with("pm")) {
    hour = hour % 12 + (rest[0] == 'p' ? 12 : 0);
    rest.remove_prefix(2);
  }
  if (figures.size() < 2) return;
  date.second_of_day = (hour * 60 + value_of(figures[1].substr(0, 2))) * 60 +
                       (figures.size() > 2 ? value_of(figures[2].substr(0, 2)) : 0);
  date.utc_offset = utc_offset_named(rest);
}

}  // namespace

std::optional<int> utc_offset_named(std::string_view text) {
  constexpr int kMostHours = 14;
  std::string word = fold_case(trim(text));
  if (among("z utc gmt", word)) return 0;
  if (word.starts_with("utc") || word.starts_with("gmt")) word.erase(0, 3);
  if (!word.starts_with('+') && !word.starts_with('-')) return std::nullopt;
  std::erase(word, ':');
  const std::string_view digits = std::string_view(word).substr(1);
  if (digits.empty() || digits.size() > 4 || !all_digits(digits)) return std::nullopt;
  const int hours = digits.size() > 2 ? value_of(digits) / 100 : value_of(digits);
  const int minutes = digits.size() > 2 ? value_of(digits) % 100 : 0;
  if (hours > kMostHours || minutes >= 60) return std::nullopt;
  return (word[0] == '-' ? -60 : 60) * (hours * 60 + minutes);
}

Date TimeZone::date_at(std::int64_t moment) const {
  std::tm local{};
  const auto time = static_cast<std::time_t>(moment);
  if (!utc_offset) localtime_r(&time, &local);
  const chrono::seconds on_the_clock(moment + (utc_offset ? *utc_offset : local.tm_gmtoff));
  return static_cast<Date>(chrono::floor<chrono::days>(on_the_clock).count());
}

WrittenDate::WrittenDate(std::string_view text) {
  constexpr std::size_t kMaxBytes = 100;
  if (text.size() > kMaxBytes) return;
  const std::string plain = fold_case(plain_forms(text));
  const std::string_view first_word = std::string_view(plain).substr(0, plain.find_first_of(" t"));
  if (const std::optional<double> number = parse_number(first_word); number && first_word.size() >= 5) {
    if (first_word.size() == 8 && all_digits(first_word)) {
      day_first = date_of(first_word.substr(0, 4), value_of(first_word.substr(4, 2)), first_word.substr(6));
    } else if (*number >= kFirstLikelySerial && *number <= kLastLikelySerial) {
      day_first = date_of_serial(*number);
    }
    month_first = day_first;
    return;
  }
  const Parts parts = parts_of(plain);
  const std::vector<std::string_view>& n = parts.numbers;
  if (parts.broken || n.size() != (parts.month ? 2U : 3U)) return;
  read_time(plain, *this);
  if (parts.month) {
    month_first = day_first = n[0].size() == 4 ? date_of(n[0], *parts.month, n[1]) : date_of(n[1], *parts.month, n[0]);
  } else if (n[0].size() == 4) {
    month_first = day_first = date_of(n[0], value_of(n[1]), n[2]);
  } else {
    day_first = date_of(n[2], value_of(n[1]), n[0]);
    // No country writes the month first between dots.
    if (!parts.dotted || !day_first) month_first = date_of(n[2], value_of(n[0]), n[1]);
  }
}

std::optional<Date> date_of_serial(double serial, bool from_1904) {
  if (serial < 1 || serial > kLastSerial) return std::nullopt;
  return static_cast<Date>(std::floor(serial + 1e-9)) - kSerialOf1970 + (from_1904 ? kDaysFrom1900To1904 : 0);
}

std::string iso_date(Date date) {
  const chrono::year_month_day parts{chrono::sys_days(chrono::days(date))};
  const auto two_digits = [](unsigned value) { return (value < 10 ? "-0" : "-") + std::to_string(value); };
  return std::to_string(static_cast<int>(parts.year())) + two_digits(static_cast<unsigned>(parts.month())) +
         two_digits(static_cast<unsigned>(parts.day()));
}

Date current_date(const TimeZone& zone) { return zone.date_at(std::time(nullptr)); }

int weekday_of(Date date) {
  return static_cast<int>(chrono::weekday(chrono::sys_days(chrono::days(date))).iso_encoding()) - 1;
}

std::optional<int> weekday_named(std::string_view name) { return position_named(kWeekdays, header_word(name)); }

}  // namespace domsolve
