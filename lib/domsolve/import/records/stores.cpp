#include "domsolve/import/records/stores.hpp"

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

void count_closed_days(Table& stores, int horizon_days, const TableOptions& options, const ReadContext& context) {
  constexpr std::size_t kMaxDayDigits = 3;
  const std::size_t column = stores.index("closed_days");
  if (!stores.has(column)) return;
  stores.rewrite(column, [&](std::uint32_t row) {
    std::string days;
    for (const std::string_view entry : entries_listed(stores.cell(row, column))) {
      if (all_digits(entry) && entry.size() <= kMaxDayDigits) {
        (days += entry) += '|';
        continue;
      }
      const std::optional<int> weekday = weekday_named(entry);
      const WrittenDate written(entry);
      const std::string place = stores.place(row, column) + ": " + in_quotes(entry);
      if (written.ambiguous() && !options.date_order) {
        throw InputError(place + " does not tell the day from the month; give --dates stores=dmy or stores=mdy");
      }
      const std::optional<Date> date = written.read_in(
          options.date_order.value_or(written.day_first ? DateOrder::day_first : DateOrder::month_first));
      if (!weekday && !date) throw InputError(place + " is not a day's number, a date or a day of the week");
      for (int day = 0; day <= horizon_days; ++day) {
        if (date == context.today + day || weekday == weekday_of(context.today + day))
          days += std::to_string(day) + '|';
      }
    }
    return days;
  });
}

}  // namespace domsolve
