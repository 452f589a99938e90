#include "domsolve/packing/cheapest.hpp"

namespace domsolve::packing {
namespace {

constexpr std::size_t kFewLines = 7;  // which are also tried apart
// One parcel at this share of its worth is kept without a search, which would gain 0.03% on long orders.
constexpr double kSureShare = 0.8;

}  // namespace

Totals Cheapest::solve(std::span<const Content> contents, Want want) {
  contents_.clear();
  std::ranges::copy_if(contents, std::back_inserter(contents_), [](const Content& c) { return c.quantity > 0; });
  clear(best_);
  if (contents_.empty()) return {0, 0};
  prices_.charge(5 + 2 * std::ssize(contents_));

  Totals one = prices_.price(contents_);
  if (one.total == one.floor && one.total < kInfinity && one.total <= 2 * prices_.cheapest()) {
    if (want == Want::parcels) prices_.add_parcel(contents_, 1, best_);
    return one;
  }
  if (kExact.admit(batch_, contents_)) return solve_table(contents_, want, best_);

  clear(lone_);
  if (one.total == kInfinity && !send_lone_units()) return {};
  Totals totals{0, 0};
  if (!lone_.parcels.empty() && !contents_.empty()) one = prices_.price(contents_);
  if (!contents_.empty() && kExact.admit(batch_, contents_)) {
    totals = solve_table(contents_, want, best_);
  } else if (!contents_.empty()) {
    totals.floor = solve_large(one.total, want);
    totals.total = best_.charge.total();
    if (meets(totals.floor, totals.total)) totals.floor = totals.total;
  }
  for (const Packing::Parcel& parcel : lone_.parcels) copy_parcel(lone_, parcel, parcel.copies, best_);
  return {totals.total + lone_.charge.total(), totals.floor + lone_.charge.total()};
}

Totals Cheapest::solve_table(std::span<const Content> contents, Want want, Packing& packing) {
  const Totals totals = table_.solve(prices_, contents);
  if (want == Want::parcels && totals.total < kInfinity) table_.list_all(prices_, packing);
  return totals;
}

bool Cheapest::send_lone_units() {
  std::size_t kept = 0;
  for (const Content content : contents_) {
    const Content piece{content.line, batch_.lines[content.line].step()};
    const Item& item = item_of(batch_, content.line);
    const bool carried = prices_.price({&piece, 1}).total < kInfinity;
    // A service with cartons of its own may take what would otherwise go bare.
    const auto in_own_carton = [&](const Offer& offer) {
      return prices_.has_cartons() && prices_.admits(offer, piece.line) &&
             std::ranges::any_of(offer.shapes->all(), [&](const Shape& shape) {
               return offer.has(shape) && takes_piece(batch_.cartons[shape.carton], item, kUnit);
             });
    };
    const bool shares =
        carried && (piece.quantity != kUnit || !goes_bare(batch_, prices_.offers()[0].carriage->shelf, item) ||
                    std::ranges::any_of(prices_.offers(), in_own_carton));
    if (shares) {
      contents_[kept++] = content;
      continue;
    }
    const Content unit{content.line, kUnit};
    if (content.quantity % kUnit != 0 || !prices_.add_parcel({&unit, 1}, content.quantity / kUnit, lone_)) return false;
  }
  contents_.resize(kept);
  return true;
}

double Cheapest::solve_large(double one_parcel, Want want) {
  // Otherwise whole units of it may fare better than its pieces.
  const bool is_regular = !prices_.has_cartons() || batch_.lines[contents_[0].line].step() == kUnit;
  if (contents_.size() == 1) {
    const double floor = pack_line(contents_[0], best_);
    if (is_regular) return floor;
    clear(trial_);
    if (prices_.add_parcel(contents_, 1, trial_)) keep_trial_if_better();
  } else {
    pack_lines(one_parcel);
  }
  if (want != Want::floor) return 0;
  const double total = best_.charge.total();
  const double floor = std::max(prices_.cheapest(), floors_.of_contents(prices_, contents_, total));
  return meets(floor, total) ? floor : std::max(floor, floor_of_largest());
}

std::int64_t Cheapest::steps_within(const Size& size, Content content) {
  const Quantity step = batch_.lines[content.line].step();
  const Item& item = item_of(batch_, content.line);
  std::int64_t most = content.quantity / step;
  if (size.shape->carton != kNone && is_sized(item, step)) {
    neighbours_.clear(batch_.cartons[size.shape->carton]);
    most = std::min(most, neighbours_.room_for(*item.size_cm));
  }
  const auto holds = [&](std::int64_t steps) {
    Load load = load_of(batch_, {content.line, steps * step});
    if (step != kUnit) load.crowd = Load::kCrowded;
    return size.holds(load);
  };
  if (most == 0 || holds(most)) return most;
  const Load piece = load_of(batch_, {content.line, step});
  auto guess = static_cast<double>(most);
  if (piece.kg > 0) guess = std::min(guess, size.net_kg() / piece.kg);
  if (piece.litres > 0) guess = std::min(guess, size.litres() / piece.litres);
  auto steps = static_cast<std::int64_t>(guess);
  while (holds(steps + 1)) ++steps;
  while (steps > 0 && !holds(steps)) --steps;
  return steps;
}

// Pieces of one size fill any room, so a cover is a packing.
double Cheapest::pack_line(Content content, Packing& packing) {
  const Content piece{content.line, batch_.lines[content.line].step()};
  std::int64_t left = content.quantity / piece.quantity;
  const auto amount = static_cast<double>(left);
  cover_.clear();
  cover_.add({1, prices_.price({&piece, 1}).total});
  for (const Offer& offer : prices_.offers()) {
    if (!prices_.admits(offer, content.line)) continue;
    cover_.add(prices_, offer, amount, kInfinity,
               [&](const Size& size) { return static_cast<double>(steps_within(size, content)); });
  }
  const double floor = cover_.solve(prices_, amount).floor;
  std::int64_t set_aside = 0;
  const auto send = [&](std::int64_t steps, std::int64_t copies) {
    Content parcel{content.line, steps * piece.quantity};
    left -= steps * copies;
    if (steps == 0 || copies == 0 || prices_.add_parcel({&parcel, 1}, copies, packing)) return;
    // The pieces of a fractional line make whole units here, which have a size.
    parcel.quantity -= piece.quantity;
    prices_.add_parcel({&parcel, 1}, copies, packing);
    set_aside += copies;
  };
  for (const Cover::Choice& choice : cover_.choices()) {
    const auto room = static_cast<std::int64_t>(choice.room);
    const auto copies = static_cast<std::int64_t>(choice.copies);
    const std::int64_t full = std::min(copies, left / room);
    send(room, full);
    if (full < copies) send(left, 1);
  }
  if (set_aside > 0) pack_line({content.line, set_aside * piece.quantity}, packing);
  return floor;
}

void Cheapest::keep_trial_if_better() {
  if (best_.parcels.empty() || !meets(trial_.charge.total(), best_.charge.total())) std::swap(best_, trial_);
  clear(trial_);
}

void Cheapest::pack_lines(double one_parcel) {
  const double worth = first_fit_.begin(prices_, contents_);
  if (one_parcel < kInfinity) {
    prices_.add_parcel(contents_, 1, best_);
    if (one_parcel <= worth * kSureShare) return;
  }
  clear(trial_);
  const Content last = first_fit_.pack(prices_, trial_);
  if (last.quantity > 0) pack_line(last, trial_);
  if (trial_.parcels.size() > 1 || trial_.parcels[0].copies > 1) exchange_.improve(prices_, trial_);
  keep_trial_if_better();

  // So that a few large lines never cost more together than apart.
  const double least_apart = std::max(worth, static_cast<double>(contents_.size()) * prices_.cheapest());
  if (contents_.size() > kFewLines || least_apart >= best_.charge.total()) return;
  for (const Content& content : contents_) pack_line(content, trial_);
  keep_trial_if_better();
}

// Part of the contents costs no more than all, and the largest pieces lose most by not being cut anywhere.
double Cheapest::floor_of_largest() {
  largest_.clear();
  std::ranges::copy_if(contents_, std::back_inserter(largest_), [this](const Content& content) {
    return !prices_.has_cartons() || batch_.lines[content.line].step() == kUnit;
  });
  if (largest_.empty()) return 0;
  std::ranges::sort(largest_, {}, [this](const Content& c) { return std::pair(-bulk_of(batch_, c.line), c.line); });
  prices_.charge(30 * std::ssize(largest_));
  clear(trial_);
  const double of_line = pack_line(largest_[0], trial_);

  TableSize size;
  std::size_t kept = 0;
  for (Content& content : largest_) {
    const Quantity step = batch_.lines[content.line].step();
    const auto with = [&size](std::int64_t steps) {
      TableSize larger = size;
      larger.add_line(steps);
      return larger;
    };
    std::int64_t steps = 0;
    while (steps * step < content.quantity && with(steps + 1).within(kExact.contents)) ++steps;
    if (steps == 0) break;
    size = with(steps);
    content.quantity = steps * step;
    ++kept;
  }
  largest_.resize(kept);
  return std::max(of_line, table_.solve(prices_, largest_).floor);
}

}  // namespace domsolve::packing
