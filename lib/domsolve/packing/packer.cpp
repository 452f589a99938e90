// Chooses a method for each package: one parcel, the exact table, a cover for a single line, or first fit.
#include "domsolve/packing/packer.hpp"

#include <cmath>

#include "domsolve/packing/first_fit.hpp"
#include "domsolve/packing/floor.hpp"
#include "domsolve/packing/table.hpp"

namespace domsolve {
namespace {

using packing::clear;
using packing::kMostPairs;
using packing::Load;
using packing::load_of;
using packing::pairs_of;
using packing::Totals;

// A table of up to this many pairs takes no longer than a floor, so heuristics may use several.
constexpr double kQuickPairs = 2500;
constexpr std::size_t kFewLines = 7;  // whole lines in such a table
constexpr int kLastParcels = 3;       // of first fit, which are packed again

// Within the rounding of one sum of money taken in two orders.
bool meets(double floor, double total) { return floor >= total * (1 - 0x1p-50); }

// The finest step that it can pay to cut at: nothing is gained by cutting what weighs nothing.
Quantity finest_step(const Batch& batch, LineIndex line, Quantity whole) {
  const Item& item = batch.items[batch.lines[line].item];
  return item.weight_kg == 0 && item.volume_l == 0 ? whole : batch.lines[line].step();
}

}  // namespace

class Packer::Engine {
 public:
  explicit Engine(const Batch& batch) : batch_(batch), prices_(batch) {}

  enum class Want : std::uint8_t { total, floor, parcels };

  void select(std::span<const Carriage> carriages) {
    prices_.select(carriages);
    work_ += 10 + 4 * std::ssize(carriages);
  }

  // The total is always set, and the floor or parcels() when wanted.
  Totals solve(std::span<const Content> given, Want want) {
    contents_.clear();
    std::ranges::copy_if(given, std::back_inserter(contents_), [](const Content& c) { return c.quantity > 0; });
    clear(best_);
    if (contents_.empty()) return {0, 0};
    work_ += 10 + 4 * std::ssize(contents_);

    const Totals one = prices_.price(load_of(batch_, contents_));
    const auto in_one_parcel = [&] {
      if (want == Want::parcels) prices_.add_parcel(contents_, 1, best_);
      return Totals{one.total, one.total};
    };
    if (one.total == one.floor && one.total <= 2 * prices_.cheapest()) return in_one_parcel();
    if (one.total == kInfinity && !carries_each_piece()) return {};

    const double pairs = cut_finely(contents_);
    double floor = 0;
    if (pairs > kQuickPairs && contents_.size() == 1) {
      floor = pack_line(contents_[0], best_);
      if (pairs > kMostPairs || meets(floor, best_.charge.total())) return with_floor(floor);
      clear(best_);
    } else if (pairs > kQuickPairs && (one.total < kInfinity || (want == Want::floor && pairs > kMostPairs))) {
      floor = floors_.of_contents(prices_, contents_);
      if (meets(floor, one.total)) return in_one_parcel();
    }
    if (pairs <= kMostPairs) {
      const Totals totals = solve_table();
      if (want == Want::parcels) table_.list(prices_, best_);
      return totals;
    }
    pack_large();
    if (want == Want::floor && !meets(floor, best_.charge.total())) floor = std::max(floor, floor_of_heaviest());
    return with_floor(floor);
  }

  [[nodiscard]] const Packing& parcels() const { return best_; }

  bool tabulate(std::span<const Portion> portions, std::span<double> totals, std::span<double> floors) {
    if (parts_.empty() || !packing::same_portions(portions, tabulated_)) plan_table(portions);
    if (parts_.size() != totals.size()) return tabulate_each(portions, totals, floors);
    work_ += shared_table_.solve(prices_);
    for (std::size_t entry = 0; entry < parts_.size(); ++entry) {
      const Totals found = shared_table_.of(parts_[entry]);
      totals[entry] = found.total;
      floors[entry] = found.floor;
    }
    return shared_table_.floors_are_totals() || std::ranges::equal(totals, floors);
  }

  // Lists only the cheapest way.
  void add_ways(std::span<const Carriage> carriages, std::span<const Content> contents) {
    select(carriages);
    if (const double total = solve(contents, Want::parcels).total; total < kInfinity) {
      const std::uint32_t begin = size32(ways.uses);
      for (std::uint32_t index = 0; index < carriages.size(); ++index) {
        std::int64_t count = 0;
        for (const auto& parcel : best_.parcels) count += parcel.carriage == index ? parcel.copies : 0;
        const std::uint32_t service = carriages[index].service;
        if (count > 0 && !batch_.services[service].caps.empty()) ways.uses.push_back({service, count});
      }
      ways.ways.push_back({total, {begin, size32(ways.uses)}});
    }
    ways.starts.push_back(size32(ways.ways));
  }
  Ways ways;

  LinearFloor linear_floor(double kg, double litres) { return floors_.linear(prices_, kg, litres); }

  std::int64_t take_work() {
    return std::exchange(work_, 0) + cover_.take_work() + floors_.take_work() + first_fit_.take_work();
  }

 private:
  [[nodiscard]] Load piece_of(LineIndex line) const { return load_of(batch_, {line, batch_.lines[line].step()}); }

  [[nodiscard]] bool carries_each_piece() const {
    return std::ranges::all_of(contents_,
                               [&](const Content& c) { return prices_.price(piece_of(c.line)).total < kInfinity; });
  }

  [[nodiscard]] Totals with_floor(double floor) const {
    const double total = best_.charge.total();
    return {total, meets(floor, total) ? total : floor};
  }

  // Sets portions_ for an exact table and returns its pairs, unless they pass kMostPairs.
  double cut_finely(std::span<const Content> contents) {
    portions_.clear();
    double pairs = 1;
    for (const Content& content : contents) {
      const Quantity step = finest_step(batch_, content.line, content.quantity);
      const std::int64_t steps = content.quantity / step;
      pairs *= pairs_of(static_cast<double>(steps));
      if (pairs > kMostPairs) break;
      portions_.push_back({content.line, step, static_cast<std::uint32_t>(steps)});
    }
    return pairs;
  }

  Totals solve_table() {
    table_.set_portions(batch_, portions_);
    work_ += 2 * table_.solve(prices_);
    return table_.of_all();
  }

  // Sets order_ to the positions of the contents, by the falling price of one piece and then by its weight.
  void order_by_piece(std::span<const Content> contents) {
    order_.clear();
    for (std::uint32_t index = 0; index < contents.size(); ++index) {
      const Load piece = piece_of(contents[index].line);
      order_.emplace_back(-prices_.price(piece).total, -piece.kg, index);
    }
    std::ranges::sort(order_);
    work_ += 30 * std::ssize(contents);
  }

  // Appends the parcels of one line, and returns a floor. Pieces of one size fill any room, so a cover is a packing.
  double pack_line(Content content, Packing& packing) {
    const Quantity step = batch_.lines[content.line].step();
    std::int64_t left = content.quantity / step;
    cover_.set_sizes(prices_, static_cast<double>(left), [&](const packing::Offer& offer, double limit) {
      return static_cast<double>(packing::steps_within(batch_, content, offer.kg_per_l, limit));
    });
    const double floor = cover_.solve(static_cast<double>(left)).floor;
    const auto send = [&](std::int64_t steps, std::int64_t copies) {
      const Content parcel{content.line, steps * step};
      if (steps > 0 && copies > 0) prices_.add_parcel({&parcel, 1}, copies, packing);
      left -= steps * copies;
    };
    for (const packing::Cover::Choice& choice : cover_.choices()) {
      const auto room = static_cast<std::int64_t>(choice.room);
      const auto copies = static_cast<std::int64_t>(choice.copies);
      const std::int64_t full = std::min(copies, left / room);
      send(room, full);
      if (full < copies) send(left, 1);
    }
    return floor;
  }

  // Appends the best parcels in which only the lines with the dearest pieces are cut. False if there are none.
  bool pack_coarsely(std::span<const Content> contents, Packing& packing) {
    if (contents.size() > kFewLines) return prices_.add_parcel(contents, 1, packing);
    if (contents.size() == 1) return pack_line(contents[0], packing) < kInfinity;
    portions_.clear();
    double pairs = 1;
    for (const Content& content : contents) {
      portions_.push_back({content.line, content.quantity, 1});
      pairs *= pairs_of(1);
    }
    order_by_piece(contents);
    for (const auto& [price, kg, index] : order_) {
      const Quantity step = finest_step(batch_, contents[index].line, contents[index].quantity);
      const std::int64_t steps = contents[index].quantity / step;
      const double with_cuts = pairs / pairs_of(1) * pairs_of(static_cast<double>(steps));
      if (with_cuts > kQuickPairs) continue;
      pairs = with_cuts;
      portions_[index] = {contents[index].line, step, static_cast<std::uint32_t>(steps)};
    }
    if (solve_table().total == kInfinity) return false;
    table_.list(prices_, packing);
    return true;
  }

  void keep_trial_if_better() {
    if (best_.parcels.empty() || !meets(trial_.charge.total(), best_.charge.total())) std::swap(best_, trial_);
    clear(trial_);
  }

  // Sets trial_ to all but the last few parcels of fitted_, and rest_ to what those hold. False if that is all of it.
  bool open_last_parcels(std::int64_t count) {
    trial_ = fitted_;
    rest_.clear();
    for (; count > 0 && !trial_.parcels.empty(); --count) {
      const auto held = slice(trial_.contents, trial_.parcels.back().contents);
      rest_.insert(rest_.end(), held.begin(), held.end());
      if (--trial_.parcels.back().copies > 0) continue;
      trial_.contents.resize(trial_.parcels.back().contents.begin);
      trial_.parcels.pop_back();
    }
    trial_.charge = {};
    for (const auto& parcel : trial_.parcels) trial_.charge += static_cast<double>(parcel.copies) * parcel.bill.charge;
    std::ranges::sort(rest_, {}, &Content::line);
    std::size_t last = 0;
    for (std::size_t index = 1; index < rest_.size(); ++index) {
      if (rest_[index].line == rest_[last].line) {
        rest_[last].quantity += rest_[index].quantity;
      } else {
        rest_[++last] = rest_[index];
      }
    }
    rest_.resize(last + 1);
    work_ += 20 * std::ssize(rest_) + std::ssize(fitted_.contents);
    return !trial_.parcels.empty();
  }

  // Sets best_ to the best of several heuristics.
  void pack_large() {
    clear(trial_);
    if (pack_coarsely(contents_, trial_)) keep_trial_if_better();

    clear(fitted_);
    const Content last = first_fit_.pack(prices_, contents_, fitted_);
    if (last.quantity > 0) pack_line(last, fitted_);
    trial_ = fitted_;
    keep_trial_if_better();
    for (int count = 2; count <= kLastParcels && open_last_parcels(count); ++count) {
      if (pack_coarsely(rest_, trial_)) keep_trial_if_better();
    }

    // So that two large lines never cost more together than apart.
    const double least_apart = static_cast<double>(contents_.size()) * prices_.cheapest();
    if (contents_.size() > kFewLines || least_apart >= best_.charge.total()) return;
    clear(trial_);
    for (const Content& content : contents_) pack_line(content, trial_);
    keep_trial_if_better();
  }

  // Part of the contents costs no more than all, and the dearest pieces lose most by not being cut anywhere.
  double floor_of_heaviest() {
    order_by_piece(contents_);
    portions_.clear();
    double pairs = 1;
    for (const auto& [price, kg, index] : order_) {
      const Content& content = contents_[index];
      const Quantity step = batch_.lines[content.line].step();
      std::uint32_t steps = 0;
      while (steps * step < content.quantity && pairs * pairs_of(steps + 1) <= kQuickPairs) ++steps;
      if (steps == 0) break;
      pairs *= pairs_of(steps);
      portions_.push_back({content.line, step, steps});
    }
    std::ranges::sort(portions_, {}, &Portion::line);
    const double floor = solve_table().floor;
    clear(trial_);
    return std::max(floor, pack_line(contents_[std::get<2>(order_[0])], trial_));
  }

  // Sets parts_ to the part of shared_table_ for each entry, or to the empty one alone if no table holds them all.
  void plan_table(std::span<const Portion> portions) {
    tabulated_.assign(portions.begin(), portions.end());
    parts_.assign(1, 0);
    portions_.clear();
    double pairs = 1;
    std::uint32_t stride = 1;
    for (const Portion& portion : portions) {
      const Quantity step = finest_step(batch_, portion.line, portion.step);
      const std::int64_t cuts = portion.step / step;
      pairs *= pairs_of(static_cast<double>(cuts * portion.steps));
      if (pairs > kMostPairs) return parts_.resize(1);
      portions_.push_back({portion.line, step, static_cast<std::uint32_t>(cuts * portion.steps)});
      const std::size_t before = parts_.size();
      for (std::size_t entry = 0; entry < before * portion.steps; ++entry) {
        parts_.push_back(parts_[entry] + static_cast<std::uint32_t>(cuts) * stride);
      }
      stride *= portions_.back().steps + 1;
    }
    shared_table_.set_portions(batch_, portions_);
  }

  bool tabulate_each(std::span<const Portion> portions, std::span<double> totals, std::span<double> floors) {
    entry_.clear();
    for (const Portion& portion : portions) entry_.push_back({portion.line, 0});
    for (std::size_t entry = 0; entry < totals.size(); ++entry) {
      const Totals found = solve(entry_, Want::floor);
      totals[entry] = found.total;
      floors[entry] = found.floor;
      for (std::size_t index = 0; index < portions.size(); ++index) {
        entry_[index].quantity += portions[index].step;
        if (entry_[index].quantity <= portions[index].step * portions[index].steps) break;
        entry_[index].quantity = 0;
      }
    }
    return std::ranges::equal(totals, floors);
  }

  const Batch& batch_;
  packing::ParcelPrices prices_;
  packing::PartTable table_;
  packing::Cover cover_;
  packing::Floors floors_;
  packing::FirstFit first_fit_;
  std::int64_t work_ = 0;

  std::vector<Content> contents_, rest_, entry_;
  std::vector<Portion> portions_;
  std::vector<std::tuple<double, double, std::uint32_t>> order_;
  Packing best_, trial_, fitted_;

  // Kept from one call of tabulate() to the next.
  std::vector<Portion> tabulated_;
  std::vector<std::uint32_t> parts_;
  packing::PartTable shared_table_;
};

Packer::Packer(const Batch& batch) : engine_(std::make_unique<Engine>(batch)) {}
Packer::~Packer() = default;

const Packing* Packer::pack(std::span<const Carriage> carriages, std::span<const Content> contents, std::uint32_t way) {
  engine_->select(carriages);
  return way == 0 && engine_->solve(contents, Engine::Want::parcels).total < kInfinity ? &engine_->parcels() : nullptr;
}

const Ways& Packer::ways(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->ways = {.starts = {0}, .complete = false};
  engine_->add_ways(carriages, contents);
  return engine_->ways;
}

const Ways& Packer::tabulate_ways(std::span<const Carriage> carriages, std::span<const Portion> portions) {
  engine_->ways = {.starts = {0}, .complete = false};
  std::vector<Content> entry;
  for (const Portion& portion : portions) entry.push_back({portion.line, 0});
  for (std::size_t index = 0; index < portions.size();) {
    engine_->add_ways(carriages, entry);
    for (index = 0; index < portions.size(); ++index) {
      entry[index].quantity += portions[index].step;
      if (entry[index].quantity <= portions[index].step * portions[index].steps) break;
      entry[index].quantity = 0;
    }
  }
  return engine_->ways;
}

double Packer::total(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->select(carriages);
  return engine_->solve(contents, Engine::Want::total).total;
}

double Packer::floor(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->select(carriages);
  return engine_->solve(contents, Engine::Want::floor).floor;
}

bool Packer::tabulate(std::span<const Carriage> carriages, std::span<const Portion> portions, std::span<double> totals,
                      std::span<double> floors) {
  engine_->select(carriages);
  return engine_->tabulate(portions, totals, floors);
}

LinearFloor Packer::linear_floor(std::span<const Carriage> carriages, double kg, double litres) {
  engine_->select(carriages);
  return engine_->linear_floor(kg, litres);
}

std::int64_t Packer::take_work() { return engine_->take_work(); }

}  // namespace domsolve
