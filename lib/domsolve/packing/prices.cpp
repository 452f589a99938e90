#include "domsolve/packing/prices.hpp"

#include "domsolve/model/route_index.hpp"

namespace domsolve::packing {
namespace {

void append_parcel(Packing::Parcel parcel, std::span<const Content> contents, Packing& packing) {
  packing.charge += static_cast<double>(parcel.copies) * parcel.bill.charge;
  const auto same = [](const Content& a, const Content& b) { return a.line == b.line && a.quantity == b.quantity; };
  if (!packing.parcels.empty() && packing.parcels.back().carriage == parcel.carriage &&
      std::ranges::equal(slice(packing.contents, packing.parcels.back().contents), contents, same)) {
    packing.parcels.back().copies += parcel.copies;
    return;
  }
  parcel.contents.begin = size32(packing.contents);
  packing.contents.insert(packing.contents.end(), contents.begin(), contents.end());
  parcel.contents.end = size32(packing.contents);
  packing.parcels.push_back(parcel);
}

}  // namespace

void ParcelPrices::select(std::span<const Carriage> carriages) {
  carriages_ = carriages;
  offers_.clear();
  selected_.clear();
  cheapest_ = kInfinity;
  for (const Carriage& carriage : carriages) {
    const Service& service = batch_.services[carriage.service];
    const std::uint32_t zone = service.zones[carriage.zone].zone;
    OfService& own = services_[carriage.service];
    if (!own.shapes) {
      own.shapes = std::make_unique<Shapes>(batch_, service);
      own.cards.resize(service.zone_prices.size());
    }
    if (!own.cards[zone]) {
      if (service.zone_prices[zone].bands.empty()) continue;
      own.cards[zone] = std::make_unique<Card>(batch_, service, *own.shapes, zone);
    }
    Offer offer{&carriage,
                own.shapes.get(),
                own.cards[zone].get(),
                has_cartons() ? &cartons_on(batch_, carriage.shelf) : nullptr,
                Terms::of(service, carriage),
                carriage.late_penalty};
    offer.cheapest = offer.total(0, {});
    add_offer(offer);
  }
  work_ += 5 + 4 * std::ssize(carriages);
}

void ParcelPrices::add_offer(const Offer& offer) {
  offers_.push_back(offer);
  // With the cheapest first, the others can be passed over for most light parcels.
  if (offer.cheapest >= cheapest_) return;
  cheapest_ = offer.cheapest;
  std::swap(offers_.front(), offers_.back());
}

bool ParcelPrices::go_by_load(std::span<const Content> contents) const {
  return !has_cartons() && std::ranges::all_of(contents, [this](const Content& content) {
    return std::ranges::all_of(offers_, [&](const Offer& offer) { return admits(offer, content.line); });
  });
}

std::optional<Measures> ParcelPrices::bare(const Offer& offer, LineIndex line) const {
  const Service& service = batch_.services[offer.carriage->service];
  const Item& item = item_of(batch_, line);
  if (service.cartons || !goes_bare(batch_, offer.carriage->shelf, item) || is_barred(batch_, *offer.carriage, item)) {
    return std::nullopt;
  }
  return measure(service, item.size_cm, item.weight_kg, item.volume_l);
}

double ParcelPrices::price_bare(const Offer& offer, const Measures& measures) const {
  const std::optional<Bill> bill = bill_measured(batch_, *offer.carriage, measures, kNone);
  return bill ? bill->charge.total() : kInfinity;
}

void ParcelPrices::consider(const Choice& choice, Choice& best) const {
  best.totals.floor = std::min(best.totals.floor, choice.totals.floor);
  if (choice.totals.total > best.totals.total || choice.totals.total == kInfinity) return;
  const auto rank = [this](const Offer& offer) {
    return std::pair(batch_.services[offer.carriage->service].zones[offer.carriage->zone].days, offer.carriage);
  };
  if (choice.totals.total == best.totals.total && rank(*choice.offer) >= rank(*best.offer)) return;
  best = {{choice.totals.total, best.totals.floor}, choice.offer, choice.carton};
}

void ParcelPrices::try_cartons(const Offer& offer, std::span<const Content> contents, const Load& load, Choice& best) {
  const std::vector<Shape>& shapes = offer.shapes->all();
  const double lean = 1 - load.doubt();
  std::uint64_t beaten = 0;
  for (std::uint32_t index = 0; index < shapes.size(); ++index, ++work_) {
    const Shape& shape = shapes[index];
    if (index % 64 == 0) beaten = 0;
    if ((beaten >> index % 64 & 1) != 0 || !Shapes::may_hold(shape, load, lean) || !offer.has(shape)) continue;
    const Totals totals = offer.price(offer.shapes->boxed(index, load));
    work_ += 4;
    if (totals.floor <= best.totals.total && totals.floor < kInfinity) {
      work_ += 5 * std::ssize(contents);
      neighbours_.clear(batch_.cartons[shape.carton]);
      if (!neighbours_.take(batch_, contents)) continue;
      consider({totals, &offer, shape.carton}, best);
    }
    if (totals.total == totals.floor) beaten |= shape.beats;
  }
}

ParcelPrices::Choice ParcelPrices::choose(std::span<const Content> contents) {
  const Load load = load_of(batch_, contents);
  const bool one_unit = contents.size() == 1 && contents[0].quantity == kUnit;
  Choice best;
  for (const Offer& offer : offers_) {
    if (offer.cheapest > best.totals.total) continue;
    work_ += 4 + std::ssize(contents);
    if (std::ranges::all_of(contents, [&](const Content& content) { return admits(offer, content.line); })) {
      if (has_cartons()) {
        try_cartons(offer, contents, load, best);
      } else {
        consider({offer.price(offer.shapes->loose(load)), &offer}, best);
      }
    }
    if (const auto measures = one_unit ? bare(offer, contents[0].line) : std::nullopt) {
      const double total = price_bare(offer, *measures);
      consider({{total, total}, &offer}, best);
      work_ += 40;
    }
  }
  return best;
}

bool ParcelPrices::add_parcel(std::span<const Content> contents, std::int64_t copies, Packing& packing) {
  const auto [totals, offer, carton] = choose(contents);
  if (offer == nullptr) return false;
  const Bill bill{.charge = {totals.total - offer->late_penalty, offer->late_penalty}, .carton = carton};
  append_parcel({static_cast<std::uint32_t>(offer->carriage - carriages_.data()), bill, {}, copies}, contents, packing);
  return true;
}

void ParcelPrices::complete_bills(Packing& packing) const {
  packing.charge = {};
  for (Packing::Parcel& parcel : packing.parcels) {
    const Carriage& carriage = carriages_[parcel.carriage];
    const std::uint32_t carton = parcel.bill.carton;
    const Measures measures =
        measure(batch_, batch_.services[carriage.service], slice(packing.contents, parcel.contents), carton);
    parcel.bill = bill_measured(batch_, carriage, measures, carton).value();
    packing.charge += static_cast<double>(parcel.copies) * parcel.bill.charge;
  }
}

void copy_parcel(const Packing& from, const Packing::Parcel& parcel, std::int64_t copies, Packing& to) {
  if (copies > 0) append_parcel({parcel.carriage, parcel.bill, {}, copies}, slice(from.contents, parcel.contents), to);
}

void join_lines(std::vector<Content>& contents) {
  std::ranges::sort(contents, {}, &Content::line);
  std::size_t kept = 0;
  for (const Content content : contents) {
    if (kept > 0 && contents[kept - 1].line == content.line) {
      contents[kept - 1].quantity += content.quantity;
    } else {
      contents[kept++] = content;
    }
  }
  contents.resize(kept);
}

}  // namespace domsolve::packing
