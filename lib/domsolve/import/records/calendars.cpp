#include "domsolve/import/records/calendars.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr int kWeek = 7;

// Of "Sat", "Sat-Sun", "Sat/Sun", "Saturdays" or "weekends". Empty for anything else.
std::set<int> weekdays_in(std::string_view entry) {
  if (has_digit(entry)) return {};
  const bool is_range = contains(entry, "-") || has_word(entry, "to through");
  std::vector<int> named;
  for (std::string word : words_in(entry)) {
    if (word.ends_with("days") || word == "weekends") word.pop_back();
    if (const std::optional<int> day = weekday_named(word)) {
      named.push_back(*day);
    } else if (word == "weekend") {
      named.insert(named.end(), {kWeek - 2, kWeek - 1});
    } else if (!among("and to through", word)) {
      return {};
    }
  }
  if (is_range && named.size() != 2) return {};
  std::set<int> days(named.begin(), named.end());
  for (int day = is_range ? named[0] : 0; is_range && day != named[1]; day = (day + 1) % kWeek) days.insert(day);
  return days;
}

class DaysOff {
 public:
  DaysOff(Table& table, std::string_view column, int reach, const TableOptions& options, Date today)
      : table_(table), column_(table.index(column)), reach_(reach), options_(options), today_(today) {}

  // A cell that names no day within reach stays a list, though an empty one.
  void rewrite() {
    if (!table_.has(column_)) return;
    table_.rewrite(column_, [this](std::uint32_t row) {
      const std::string_view cell = table_.cell(row, column_);
      if (cell.empty()) return std::string();
      std::set<int> days;
      // "Dec 25, 2026" is one date.
      const bool is_one = cell.find_first_of("|;\n") == std::string_view::npos && std::ranges::count(cell, ',') == 1 &&
                          !words_in(cell).empty() && has_digit(cell.substr(0, cell.find(','))) &&
                          WrittenDate(cell).day_first && all_digits(trim(cell.substr(cell.find(',') + 1)));
      for (const std::string_view entry : is_one ? std::vector{cell} : entries_listed(cell)) add(row, entry, days);
      std::string list = "|";
      for (const int day : days) list += std::to_string(day) + '|';
      return list;
    });
  }

 private:
  [[nodiscard]] Date date_of(std::uint32_t row, std::string_view text) const {
    const WrittenDate written(text);
    const std::string place = table_.place(row, column_) + ": " + in_quotes(text);
    const std::string name(table_.sheet().name);
    if (written.ambiguous() && !options_.date_order) {
      throw InputError(place + " does not tell the day from the month; give --dates " + name + "=dmy or " + name +
                       "=mdy");
    }
    const std::optional<Date> date = written.read_in(
        options_.date_order.value_or(written.day_first ? DateOrder::day_first : DateOrder::month_first));
    // A date may be followed by a time, but not by another date.
    const std::size_t figures = split_at_any(text, " -/.,").size();
    if (!date || (figures > 4 && !contains(text, ":")))
      throw InputError(place + " is not a day's number, a date or a day of the week");
    return *date;
  }

  void add(std::uint32_t row, std::string_view entry, std::set<int>& days) const {
    constexpr std::size_t kMaxDayDigits = 3;
    if (among("none never", header_word(entry)) || entry == "-") return;
    if (all_digits(entry) && entry.size() <= kMaxDayDigits) {
      days.insert(std::stoi(std::string(entry)));
      return;
    }
    const std::set<int> weekdays = weekdays_in(entry);
    Date first = today_;
    Date last = today_ + reach_;
    if (weekdays.empty()) {
      const auto links = {" to ", "..", " - "};
      const auto* link = std::ranges::find_if(links, [entry](std::string_view one) { return contains(entry, one); });
      const std::size_t at = link == links.end() ? entry.size() : entry.find(*link);
      first = date_of(row, entry.substr(0, at));
      last = link == links.end() ? first : date_of(row, entry.substr(at + std::string_view(*link).size()));
    }
    for (Date date = std::max(first, today_); date <= std::min(last, today_ + reach_); ++date) {
      if (weekdays.empty() || weekdays.contains(weekday_of(date))) days.insert(date - today_);
    }
  }

  Table& table_;
  std::size_t column_;
  int reach_;
  const TableOptions& options_;
  Date today_;
};

// In whole days, from 0 to a year.
int greatest(const Table& table, std::string_view name) {
  constexpr double kYear = 366;
  const std::size_t column = table.index(name);
  double most = 0;
  for (std::uint32_t row = 0; row < table.rows(); ++row) most = std::max(most, table.number(row, column).value_or(0));
  return static_cast<int>(std::ceil(std::min(most, kYear)));
}

}  // namespace

void count_days_off(Tables& tables, int horizon_days, const TableOptions& of_stores, const TableOptions& of_services,
                    const ReadContext& context) {
  Table& stores = tables[TableKind::stores];
  Table& services = tables[TableKind::services];
  const std::size_t closed = stores.index("closed_days");
  int reach = horizon_days;
  if (services.has("idle_days")) {
    // Twice the working days, and a week, leave room for weekends and holidays.
    const int on_the_way = greatest(stores, "handling_days") +
                           std::max(greatest(services, "days"), greatest(tables[TableKind::zones], "days"));
    reach = std::max(horizon_days + 2 * on_the_way + kWeek, greatest(tables[TableKind::orders], "max_days"));
  } else if (!context.needs.has(Need::calendar) && !stores.is_stated(closed)) {
    stores.clear(closed);
  }
  reach += greatest(tables[TableKind::orders], "placed");
  DaysOff(stores, "closed_days", reach, of_stores, context.today).rewrite();
  DaysOff(services, "idle_days", reach, of_services, context.today).rewrite();
}

}  // namespace domsolve
