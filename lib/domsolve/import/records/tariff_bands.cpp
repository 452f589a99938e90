#include "domsolve/import/records/tariff_bands.hpp"

#include <algorithm>
#include <map>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/model/tariff.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr double kOpenBandKg = 100'000;  // for a last band that has no end
constexpr double kParcelLimitKg = 70;    // that of the large carriers

struct PricedRow {
  std::uint32_t row = 0;
  double kg = 0;
  double cost = 0;
  double step_kg = 0;
};
using ZoneBands = std::vector<PricedRow>;

class BandReader {
 public:
  BandReader(const Table& tariff, Findings& findings) : tariff_(tariff), findings_(findings) {}

  // Another service's grid may follow under the same zones. It shows where the weights start again.
  void cut_off_second_grid(ZoneBands& bands) const {
    if (bands.empty() || tariff_.is_in_file(bands[0].row, tariff_.index("zone"))) return;
    std::map<double, double> costs;
    std::size_t restart = 0;
    for (std::size_t index = 0; index < bands.size(); ++index) {
      const PricedRow& band = bands[index];
      if (band.step_kg > 0) continue;
      if (index > 0 && band.kg <= bands[index - 1].kg) restart = index;
      // 16 oz may well be followed by 1 lb.
      const bool goes_back = !costs.empty() && (band.kg < costs.rbegin()->first || costs.size() == 1);
      const bool differs = costs.emplace(band.kg, band.cost).first->second != band.cost;
      const bool has_own_header = tariff_.part_of(band.row).header_row != tariff_.part_of(bands[0].row).header_row;
      if (!differs || !goes_back || restart == 0 || !(has_own_header || tariff_.parts().size() > 1)) continue;
      findings_.warn("second grid with other prices for the same zone, left out; give each service a file of its own",
                     [&] { return tariff_.place(bands[restart].row, cost_); });
      return bands.resize(restart);
    }
  }

  void end_each_at_the_next(ZoneBands& bands) const {
    const std::size_t bound = tariff_.index("bound");
    if (std::ranges::any_of(bands, [&](const PricedRow& band) { return tariff_.cell(band.row, bound).empty(); }))
      return;
    std::ranges::stable_sort(bands, {}, &PricedRow::kg);
    for (std::size_t index = 0; index + 1 < bands.size(); ++index) {
      const bool next_takes_it = tariff_.cell(bands[index + 1].row, bound) == "from";
      bands[index].kg = std::max(0.0, bands[index + 1].kg - (next_takes_it ? 10 * kKgSlack : 0));
    }
    bands.back().kg = kOpenBandKg;
  }

  void spell_out_steps(ZoneBands& bands) {
    ZoneBands whole;
    for (std::size_t index = 0; index < bands.size(); ++index) {
      const PricedRow& rate = bands[index];
      if (rate.step_kg <= 0) {
        whole.push_back(rate);
      } else if (whole.empty()) {
        findings_.warn("price for further weight with no band before it, left out",
                       [&] { return tariff_.place(rate.row, cost_); });
      } else {
        const bool has_next =
            index + 1 < bands.size() && bands[index + 1].step_kg <= 0 && bands[index + 1].kg > whole.back().kg;
        add_steps(whole, rate,
                  rate.kg > 0 ? rate.kg
                  : has_next  ? bands[index + 1].kg - rate.step_kg
                              : open_limit(whole.back().kg));
      }
    }
    bands = std::move(whole);
  }

  // A parcel pays the least of the bands that take it.
  void warn_of_doubts(ZoneBands bands) const {
    std::ranges::stable_sort(bands, {}, &PricedRow::kg);
    for (std::size_t index = 0; index < bands.size(); ++index) {
      const PricedRow& band = bands[index];
      const auto place = [&] { return tariff_.place(band.row, cost_); };
      if (band.cost == 0) {
        findings_.warn("price of 0, so parcels up to that weight are free; write - where there is no service", place);
      } else if (index > 0 && band.kg == bands[index - 1].kg && band.cost != bands[index - 1].cost) {
        findings_.warn("second price for one zone and weight, of which the lower counts", place);
      } else if (index > 0 && band.cost < bands[index - 1].cost / 2) {
        findings_.warn("price far below that of a lighter band, which lighter parcels then get too", place);
      }
    }
  }

 private:
  double open_limit(double heaviest) {
    const double limit = heaviest < kParcelLimitKg - 5 ? kParcelLimitKg : 2 * heaviest;
    if (!std::exchange(noted_, true)) {
      findings_.note(tariff_.parts()[0].file + ": the price for further weight is taken to hold up to " +
                     format_decimal(limit, 1) + " kg");
    }
    return limit;
  }

  void add_steps(ZoneBands& bands, const PricedRow& rate, double limit) {
    const PricedRow base = bands.back();
    for (double steps = 1; bands.back().kg < limit - kKgSlack; ++steps) {
      if (++added_ > kMaxPriceRows)
        throw InputError(tariff_.place(rate.row) + ": its steps of weight make too many prices");
      bands.push_back({rate.row, std::min(limit, base.kg + steps * rate.step_kg), base.cost + steps * rate.cost});
    }
  }

  const Table& tariff_;
  Findings& findings_;
  std::size_t cost_ = tariff_.index("cost");
  std::size_t added_ = 0;
  bool noted_ = false;
};

}  // namespace

void settle_bands(Table& tariff, Findings& findings) {
  const std::size_t weight = tariff.index("max_kg");
  const std::size_t cost = tariff.index("cost");
  const std::size_t step = tariff.index("step_kg");
  const std::size_t service = tariff.index("service");
  const std::size_t zone = tariff.index("zone");
  std::map<std::pair<std::string_view, std::string_view>, ZoneBands> zones;
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    if (tariff.number(row, step).value_or(1) <= 0)
      throw InputError(tariff.place(row) + ": its step of weight must be above 0");
    zones[{tariff.cell(row, service), tariff.cell(row, zone)}].push_back({row, tariff.number(row, weight).value_or(0),
                                                                          tariff.number(row, cost).value_or(0),
                                                                          tariff.number(row, step).value_or(0)});
  }
  BandReader reader(tariff, findings);
  ZoneBands all;
  for (auto& [name, bands] : zones) {
    reader.cut_off_second_grid(bands);
    reader.end_each_at_the_next(bands);
    reader.spell_out_steps(bands);
    reader.warn_of_doubts(bands);
    all.insert(all.end(), bands.begin(), bands.end());
  }
  std::ranges::stable_sort(all, {}, &PricedRow::row);
  tariff.keep_rows("of a second grid, or of steps beyond the limit",
                   [&all](std::uint32_t row) { return std::ranges::binary_search(all, row, {}, &PricedRow::row); });
  std::vector<std::uint32_t> rows;
  for (std::size_t index = 0; index < all.size(); ++index) {
    rows.push_back(index == 0 ? 0 : rows.back() + (all[index].row == all[index - 1].row ? 0 : 1));
  }
  tariff.select(rows);
  tariff.rewrite(weight, [&all](std::uint32_t row) { return format_significant(all[row].kg, 15); });
  tariff.rewrite(cost, [&all](std::uint32_t row) { return format_significant(all[row].cost, 15); });
}

}  // namespace domsolve
