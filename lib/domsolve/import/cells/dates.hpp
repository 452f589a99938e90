// Dates as exports spell them: 2026-12-21T09:00Z, 21.12.2026, 12/21/26, Dec 21, 2026, 20261221 and Excel's 46377.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace domsolve {

using Date = std::int32_t;  // days since 1970-01-01

enum class DateOrder : std::uint8_t { day_first, month_first };

// A text may be a date in neither order, in one, or in both. A time of day may follow.
struct WrittenDate {
  explicit WrittenDate(std::string_view text);

  [[nodiscard]] bool ambiguous() const { return day_first && month_first && day_first != month_first; }
  [[nodiscard]] std::optional<Date> read_in(DateOrder order) const {
    return order == DateOrder::day_first ? day_first : month_first;
  }

  std::optional<Date> day_first, month_first;
  int second_of_day = 0;
  std::optional<int> utc_offset;  // in seconds, where the time states one
};

// The clock by which a shop counts its days.
struct TimeZone {
  std::optional<int> utc_offset;  // in seconds; with none, it is this machine's zone

  // Of a moment in seconds since 1970.
  [[nodiscard]] Date date_at(std::int64_t moment) const;
};
inline constexpr int kSecondsInDay = 86400;

// In seconds, of "Z", "UTC", "-05:00", "+0100" or "GMT+2".
std::optional<int> utc_offset_named(std::string_view text);

// Of the number that a spreadsheet keeps for a date.
std::optional<Date> date_of_serial(double serial, bool from_1904 = false);
std::string iso_date(Date date);
Date current_date(const TimeZone& zone = {});
inline Date local_date() { return current_date(); }

// From 0 for Monday.
int weekday_of(Date date);
std::optional<int> weekday_named(std::string_view name);

}  // namespace domsolve
