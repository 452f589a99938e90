#include "domsolve/packing/parts.hpp"

#include <bit>

namespace domsolve::packing {
namespace {

constexpr double kUsualKgPerLitre = 0.2;  // of carriers' dim weight
constexpr std::size_t kMostKnownOptions = 32;
constexpr std::uint32_t kMostTabledLines = 10;  // the solver asks for no table of a longer order

bool same_portions(std::span<const Portion> a, std::span<const Portion> b) {
  return std::ranges::equal(a, b, [](const Portion& one, const Portion& other) {
    return one.line == other.line && one.step == other.step && one.steps == other.steps;
  });
}

Quantity quantity_of(const Content& content) { return content.quantity; }
Quantity quantity_of(const Portion& portion) { return portion.step * portion.steps; }

template <class Some>
bool are_admitted(const Batch& batch, const TableLimits& limits, std::span<const Some> some) {
  TableSize size;
  for (const Some& one : some) {
    size.add_line(batch.lines[one.line].step() == kUnit ? quantity_of(one) / kUnit : quantity_of(one));
    if (!size.within(limits.order)) return false;
  }
  return size.within(limits.contents) || limits.admit(batch, batch.orders[batch.lines[some[0].line].order]);
}

}  // namespace

bool TableLimits::admit(const Batch& batch, const Order& whole) const {
  if (whole.lines.size() > kMostTabledLines) return false;
  TableSize size;
  for (const Line& line : slice(batch.lines, whole.lines)) size.add_line(line.quantity / line.step());
  return size.within(order) && size.pairs <= pairs_an_entry * (1 << whole.lines.size());
}

bool TableLimits::admit(const Batch& batch, std::span<const Content> some) const {
  return are_admitted(batch, *this, some);
}

bool TableLimits::admit(const Batch& batch, std::span<const Portion> some) const {
  return are_admitted(batch, *this, some);
}

bool next_entry(std::span<const Portion> portions, std::vector<Content>& entry) {
  if (entry.size() != portions.size()) {
    for (const Portion& portion : portions) entry.push_back({portion.line, 0});
  }
  for (std::size_t index = 0; index < portions.size(); ++index) {
    entry[index].quantity += portions[index].step;
    if (entry[index].quantity <= portions[index].step * portions[index].steps) return true;
    entry[index].quantity = 0;
  }
  return false;
}

double bulk_of(const Batch& batch, LineIndex line) {
  const Load piece = load_of(batch, {line, batch.lines[line].step()});
  return piece.kg + kUsualKgPerLitre * piece.litres;
}

bool Parts::set(const Batch& batch, std::span<const Content> contents) {
  wholes_.clear();
  for (const Content& content : contents) wholes_.push_back({content.line, content.quantity, 1});
  return set(batch, wholes_);
}

bool Parts::set(const Batch& batch, std::span<const Portion> portions) {
  if (!loads_.empty() && same_portions(portions, portions_)) return false;
  portions_.assign(portions.begin(), portions.end());
  entries_.clear();
  known_ = 0;
  order_.clear();
  for (std::uint32_t index = 0; index < portions.size(); ++index) {
    if (portions[index].steps > 0) order_.emplace_back(bulk_of(batch, portions[index].line), index);
  }
  std::ranges::sort(order_);
  digits_.clear();
  loads_.assign(1, Load{});
  for (const auto& [bulk, index] : order_) {
    const Portion& portion = portions[index];
    const Quantity step = batch.lines[portion.line].step();
    const auto cuts = static_cast<std::uint32_t>(portion.step / step);
    const Digit digit = digits_.emplace_back(Digit{portion.line, step, cuts * portion.steps, size(), cuts, index});
    loads_.resize(std::size_t{digit.stride} * (digit.steps + 1));
    for (std::uint32_t count = 1; count <= digit.steps; ++count) {
      const Load load = load_of(batch, {digit.line, count * step});
      for (std::uint32_t rest = 0; rest < digit.stride; ++rest)
        loads_[count * digit.stride + rest] = loads_[rest] + load;
    }
  }
  // Twice the doubt, so that a parcel that is sure here is still sure when it is added up again, in its lines' order.
  for (Load& load : loads_) load.terms += load.terms > 2 ? load.terms + 3 : 0;
  return true;
}

std::span<const std::uint32_t> Parts::entries() {
  if (!entries_.empty()) return entries_;
  entries_.push_back(0);
  for (std::uint32_t portion = 0; portion < portions_.size(); ++portion) {
    const auto digit = std::ranges::find(digits_, portion, &Digit::portion);
    const std::size_t more = entries_.size() * portions_[portion].steps;
    for (std::size_t entry = 0; entry < more; ++entry)
      entries_.push_back(entries_[entry] + digit->cuts * digit->stride);
  }
  return entries_;
}

std::span<const Content> Parts::contents_of(std::uint32_t part) {
  contents_.clear();
  for (const Digit& digit : digits_) {
    if (const std::uint32_t count = part % (digit.steps + 1)) contents_.push_back({digit.line, count * digit.step});
    part /= digit.steps + 1;
  }
  std::ranges::sort(contents_, {}, &Content::line);
  return contents_;
}

// A part's units fit each other if they do without one of them, and without another, and those two fit as well.
void Parts::find_fits(const ParcelPrices& prices, const Offer& offer, std::span<const Shape> shapes) {
  const Batch& batch = prices.batch();
  std::uint64_t stocked = shapes.empty() ? 1 : 0;
  for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
    if (offer.has(shapes[shape])) stocked |= std::uint64_t{1} << shape;
  }
  extents_.assign(digits_.size() * shapes.size(), Extents{});  // which a piece without a size keeps
  const auto side_by_side = [&](std::size_t one, std::size_t other) {
    std::uint64_t bits = shapes.empty() ? 1 : 0;
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
      const bool fit = fit_side_by_side(extents_[one * shapes.size() + shape], extents_[other * shapes.size() + shape],
                                        batch.cartons[shapes[shape].carton]);
      bits |= static_cast<std::uint64_t>(fit) << shape;
    }
    return bits;
  };
  fits_.resize(size());
  fits_[0] = stocked;
  for (std::size_t top = 0; top < digits_.size(); ++top) {
    const Digit& digit = digits_[top];
    const Item& item = item_of(batch, digit.line);
    std::uint64_t* with = &fits_[digit.stride];
    with[0] = prices.admits(offer, digit.line) ? stocked : 0;
    for (std::size_t shape = 0; shape < shapes.size() && is_sized(item, digit.step); ++shape) {
      const Carton& carton = batch.cartons[shapes[shape].carton];
      if (fits_inside(*item.size_cm, carton)) {
        extents_[top * shapes.size() + shape] = extents_in(*item.size_cm, carton);
      } else {
        with[0] &= ~(std::uint64_t{1} << shape);
      }
    }
    for (std::size_t other = 0; other < top; ++other) {
      const std::uint64_t pair = side_by_side(top, other);
      const std::uint32_t stride = digits_[other].stride;
      for (std::uint32_t rest = stride; rest < digits_[other + 1].stride; ++rest) {
        with[rest] = with[rest - stride] & fits_[rest] & pair;
      }
    }
    const std::uint64_t pair = digit.steps > 1 ? side_by_side(top, top) : 0;
    for (std::uint32_t rest = digit.stride; rest < digit.stride * digit.steps; ++rest) {
      with[rest] = with[rest - digit.stride] & pair;
    }
  }
}

const Parts::Options& Parts::options_of(const ParcelPrices& prices, const Offer& offer) {
  const Carriage& key = *offer.carriage;
  for (const Options& known : std::span(options_).first(known_)) {
    if (known.key.service == key.service && known.key.shelf == key.shelf && known.key.barred == key.barred)
      return known;
  }
  if (known_ == kMostKnownOptions) known_ = 0;
  if (known_ == options_.size()) options_.emplace_back();
  Options& options = options_[known_++];
  options.key = key;
  options.shaped.clear();
  options.bare.clear();

  const std::span<const Shape> shapes = offer.shapes->all();
  if (!prices.has_cartons()) {
    find_fits(prices, offer, {});
    for (std::uint32_t part = 1; part < size(); ++part) {
      if (fits_[part] != 0) options.shaped.emplace_back(offer.shapes->loose(loads_[part])).part = part;
    }
  }
  for (std::uint32_t first = 0; first < shapes.size() && prices.has_cartons(); first += 64) {
    find_fits(prices, offer, shapes.subspan(first, std::min<std::size_t>(64, shapes.size() - first)));
    for (std::uint32_t part = 1; part < size(); ++part) {
      const Load& load = loads_[part];
      const double lean = 1 - load.doubt();
      for (std::uint64_t left = fits_[part]; left != 0;) {
        const std::uint32_t shape = first + std::countr_zero(left);
        left &= left - 1;
        if (!Shapes::may_hold(shapes[shape], load, lean)) continue;
        Option& option = options.shaped.emplace_back(offer.shapes->boxed(shape, load));
        option.part = part;
        if (option.most_kg < kInfinity) left &= ~shapes[shape].beats;
      }
    }
  }
  for (const Digit& digit : digits_) {
    if (digit.step != kUnit) continue;
    if (const auto measures = prices.bare(offer, digit.line)) options.bare.emplace_back(digit.stride, *measures);
  }
  // With a share of what it took to list them, since that is done once for an order's several zones.
  options.work = 3 + 2 * std::ssize(options.shaped) + 30 * std::ssize(options.bare) +
                 static_cast<std::int64_t>((size() + 4 * digits_.size()) * shapes.size() / 8);
  return options;
}

bool Parts::price(ParcelPrices& prices, const Offer& offer, double Totals::*figure, std::span<double> least) {
  const Options& options = options_of(prices, offer);
  const Offer own = offer;  // so that no store to `least` can change it
  bool sure = true;
  for (const Option& option : options.shaped) {
    const Totals totals = own.price(option);
    sure &= totals.total == totals.floor;
    least[option.part] = std::min(least[option.part], figure == &Totals::floor ? totals.floor : totals.total);
  }
  for (const auto& [part, measures] : options.bare)
    least[part] = std::min(least[part], prices.price_bare(offer, measures));
  prices.charge(options.work);
  return sure;
}

}  // namespace domsolve::packing
