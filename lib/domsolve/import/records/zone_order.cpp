#include "domsolve/import/records/zone_order.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Ranges of which none holds another.
class WidestRanges {
 public:
  [[nodiscard]] bool hold(const std::string& low, const std::string& high) const {
    const auto later = highs_.upper_bound(low);
    return later != highs_.begin() && std::prev(later)->second >= high;
  }
  void add(const std::string& low, const std::string& high) {
    if (hold(low, high)) return;
    auto later = highs_.lower_bound(low);
    while (later != highs_.end() && later->second <= high) later = highs_.erase(later);
    highs_.emplace_hint(later, low, high);
  }

 private:
  std::map<std::string, std::string> highs_;  // by low
};

// What a row asks of a parcel. An empty condition holds for all.
struct Reach {
  static constexpr std::size_t kConditions = 6;
  static constexpr unsigned kOfOrigin = 3;  // a bit for each of the first two

  // Without the conditions that have a bit in `waived`.
  [[nodiscard]] std::string scope(unsigned waived = 0) const {
    std::string text(service);
    for (std::size_t index = 0; index < kConditions; ++index) {
      text += '\n';
      if ((waived >> index & 1U) == 0) text += conditions[index];
    }
    return text;
  }
  [[nodiscard]] unsigned given() const {
    unsigned bits = 0;
    for (std::size_t index = 0; index < kConditions; ++index) bits |= conditions[index].empty() ? 0U : 1U << index;
    return bits;
  }

  std::string_view service;
  std::array<std::string, kConditions> conditions;
  std::string low, high = "\x7f";  // of its postcodes, or else of its distance
  bool has_surcharge = false;
};

class ChartRows {
 public:
  explicit ChartRows(const Table& zones) : zones_(zones) {}

  [[nodiscard]] Reach reach_of(std::uint32_t row) const {
    const auto text = [&](std::size_t column) { return std::string(zones_.cell(row, column)); };
    Reach reach{
        zones_.cell(row, service_),
        {text(stores_), text(from_).empty() ? "" : text(from_) + '-' + text(from_ + 1),
         text(country_).empty() ? "" : country_key(text(country_)), region_key(text(region_)), text(residential_), ""}};
    reach.has_surcharge = zones_.number(row, fee_) > 0.0 || zones_.number(row, parcel_cost_) > 0.0;
    if (const std::string first = text(to_); !first.empty()) {
      const std::string last = text(to_ + 1).empty() ? first : text(to_ + 1);
      const bool british = prefix_key(first, true) && prefix_key(last, true);
      reach.low = 'P' + prefix_key(first, british).value_or("");
      reach.high = 'P' + prefix_key(last, british).value_or("") + '\x7f';
      reach.conditions.back() = text(max_km_);
    } else if (const std::optional<double> km = zones_.number(row, max_km_)) {
      constexpr double kFarKm = 1e6;  // added, so that all have as many digits
      reach.low = "K";
      reach.high = 'K' + format_decimal(kFarKm + std::clamp(*km, 0.0, kFarKm));
    }
    return reach;
  }

  [[nodiscard]] bool say_the_same(std::uint32_t row, std::uint32_t other) const {
    return std::ranges::all_of(
        std::array{zones_.index("zone"), zones_.index("days"), fee_, parcel_cost_},
        [&](std::size_t column) { return zones_.cell(row, column) == zones_.cell(other, column); });
  }

 private:
  const Table& zones_;
  std::size_t service_ = zones_.index("service"), stores_ = zones_.index("stores"), from_ = zones_.index("from");
  std::size_t to_ = zones_.index("to"), country_ = zones_.index("country"), region_ = zones_.index("region");
  std::size_t residential_ = zones_.index("residential"), max_km_ = zones_.index("max_km");
  std::size_t fee_ = zones_.index("fee"), parcel_cost_ = zones_.index("parcel_cost");
};

// Takes the rows in their order, and tells whether the earlier ones leave anything to each.
class EarlierRows {
 public:
  bool hide(const Reach& reach) {
    const unsigned given = reach.given();
    bool hidden = false;
    for (unsigned waived = given; !hidden; waived = (waived - 1) & given) {
      hidden = holds(by_scope_, reach.scope(waived), reach);
      if (waived == 0) break;
    }
    // One list of remote areas may serve the charts of all stores.
    if (reach.has_surcharge && (given & Reach::kOfOrigin) == 0)
      hidden = hidden || holds(from_anywhere_, reach.scope(), reach);
    if (!reach.has_surcharge && (given & Reach::kOfOrigin) != 0) {
      from_anywhere_[reach.scope(Reach::kOfOrigin)].add(reach.low, reach.high);
    }
    by_scope_[reach.scope()].add(reach.low, reach.high);
    return hidden;
  }

 private:
  using ByScope = std::unordered_map<std::string, WidestRanges>;

  static bool holds(const ByScope& ranges, const std::string& scope, const Reach& reach) {
    const auto found = ranges.find(scope);
    return found != ranges.end() && found->second.hold(reach.low, reach.high);
  }

  ByScope by_scope_, from_anywhere_;
};

}  // namespace

void uncover_hidden_rows(Table& zones, Findings& findings) {
  // Each pass settles one more level of ranges within ranges.
  constexpr int kMostPasses = 10;
  const ChartRows chart(zones);
  std::vector<std::uint32_t> rows;
  std::vector<std::uint32_t> repeats;
  std::unordered_map<std::string, std::uint32_t> first_rows;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const Reach reach = chart.reach_of(row);
    const std::uint32_t first =
        first_rows.emplace(reach.scope() + '\n' + reach.low + '\n' + reach.high, row).first->second;
    (first == row ? rows : repeats).push_back(row);
    if (first == row || chart.say_the_same(first, row)) continue;
    findings.warn("row of a zone chart for the same places as an earlier one, which counts instead",
                  [&] { return zones.place(row) + " after " + zones.place(first); });
  }
  first_rows = {};
  std::vector<bool> hidden(zones.rows());
  bool moved = false;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    EarlierRows earlier;
    for (const std::uint32_t row : rows) hidden[row] = earlier.hide(chart.reach_of(row));
    const auto rest = std::stable_partition(rows.begin(), rows.end(), [&](std::uint32_t row) { return hidden[row]; });
    if (rest == rows.begin()) break;
    moved = true;
  }
  if (!moved) return;
  findings.note("rows of a zone chart that lie within an earlier, wider one come first");
  rows.insert(rows.end(), repeats.begin(), repeats.end());
  zones.select(rows);
}

}  // namespace domsolve
