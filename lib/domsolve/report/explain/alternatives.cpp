#include "domsolve/report/explain/alternatives.hpp"

#include <algorithm>
#include <map>

#include "domsolve/report/words.hpp"

namespace domsolve {

Alternative Alternatives::priced(StoreIndex store, const WishOn& wish_on, const Charge* present) {
  Alternative alternative{.store = store, .km = km_between(batch_.stores[store], order_)};
  for (Day day = 0; day <= batch_.horizon_days; ++day) {
    const Wish& wish = wish_on(day);
    const bool joins = quoter_.joined(store, day, wish) != nullptr;
    const std::optional<Quote> quote = quoter_.quote(store, day, wish);
    if (!quote) continue;
    const Charge charge = quote->charge();
    if (present != nullptr && (less_than(charge.cost, present->cost) || less_than(charge.total(), present->total()))) {
      alternative.cheaper = true;
    }
    if (alternative.charge && !less_than(charge.total(), alternative.charge->total())) continue;
    alternative.day = day;
    alternative.charge = charge;
    alternative.joins = joins;
  }
  return alternative;
}

void Alternatives::add_obstacles(Alternative& alternative, const WishOn& wish_on, const Verdict& verdict) {
  std::vector<Attempt> attempts;
  std::optional<Day> best;
  const auto rank = [&attempts](Day day) {
    return std::pair(attempts[day].obstacles[0].cause != Cause::saving_not_taken,
                     attempts[day].charge.value_or(Charge{}).total());
  };
  for (Day day = 0; day <= batch_.horizon_days; ++day) {
    const Attempt& last = attempts.emplace_back(attempt(alternative.store, day, wish_on(day), verdict));
    if (last.charge && (!best || rank(day) < rank(*best))) best = day;
    if (std::ranges::any_of(last.obstacles, &Obstacle::lasting)) break;
  }
  if (best && attempts[*best].obstacles[0].cause == Cause::saving_not_taken) {
    alternative.day = *best;
    alternative.charge = attempts[*best].charge;
    alternative.joins = attempts[*best].joins;
    alternative.obstacles = std::move(attempts[*best].obstacles);
    return;
  }
  // The day that it was priced on needs an answer too.
  const std::uint32_t days = best ? std::max(*best, alternative.day) + 1U : batch_.day_count();
  attempts.resize(std::min<std::size_t>(attempts.size(), days));
  alternative.obstacles = over_days(std::move(attempts), days);
}

std::vector<Obstacle> Alternatives::why_not_before(StoreIndex store, Day day, const Wish& wish,
                                                   const Verdict& verdict) {
  std::vector<Attempt> attempts;
  for (Day sooner = 0; sooner < day; ++sooner) {
    for (Obstacle& obstacle : attempts.emplace_back(attempt(store, sooner, wish, verdict)).obstacles) {
      obstacle.lasting = false;
    }
  }
  return over_days(std::move(attempts), day + 1U);
}

Alternatives::Attempt Alternatives::attempt(StoreIndex store, Day day, const Wish& wish, const Verdict& verdict) {
  const bool joins = quoter_.joined(store, day, wish) != nullptr;
  Attempt attempt{.obstacles = finder_.obstacles(store, day, wish, joins), .joins = joins};
  if (!attempt.obstacles.empty()) return attempt;
  std::optional<Quote> quote = quoter_.quote(store, day, wish);
  if (!quote) return {.obstacles = {{Cause::rule, "It cannot be packed.", "services"}}, .joins = joins};
  if (quote->full_cap != kNone) {
    attempt.obstacles = {finder_.full_cap(quote->full_cap)};
    quote = quoter_.quote(store, day, wish, FullCaps::avoided);
    if (!quote) return attempt;
  }
  Obstacle answer = verdict(wish, *quote, joins);
  if (!attempt.obstacles.empty() && answer.cause != Cause::saving_not_taken) {
    answer.text = "Within the caps: " + answer.text;
    attempt.obstacles.push_back(std::move(answer));
    return attempt;
  }
  return {{std::move(answer)}, quote->charge(), joins};
}

// An obstacle of several days running is listed once. `days` is how many are in question.
std::vector<Obstacle> Alternatives::over_days(std::vector<Attempt> attempts, std::uint32_t days) {
  std::vector<Obstacle> obstacles;
  std::vector<Range> runs;
  std::map<std::string, std::size_t> latest;  // by text
  for (std::uint32_t day = 0; day < attempts.size(); ++day) {
    for (Obstacle& obstacle : attempts[day].obstacles) {
      const std::uint32_t end = obstacle.lasting ? days : day + 1;
      const auto [entry, is_new] = latest.try_emplace(obstacle.text);
      if (!is_new && runs[entry->second].end == day) {
        runs[entry->second].end = end;
        continue;
      }
      entry->second = obstacles.size();
      runs.push_back({day, end});
      obstacles.push_back(std::move(obstacle));
    }
  }
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (runs[index].size() < days) obstacles[index].days = runs[index];
  }
  return obstacles;
}

}  // namespace domsolve
