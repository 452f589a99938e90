// Packages under carriers' caps. The cheapest packing may take parcels that others need more, so a package has several
// ways to be packed (Packer::ways), and whoever knows what a capped parcel is worth chooses among them:
//
//   cost of a package = min over its ways of  total + sum over capped services of price * parcels
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/limits.hpp"
#include "domsolve/solver/pricing/menu.hpp"

namespace domsolve {

// What a parcel by one capped service costs from some source, and how many it may send.
struct CapTerms {
  std::uint32_t service = 0;
  double price = 0;
  std::int64_t room = kUnlimited;

  friend bool operator==(const CapTerms&, const CapTerms&) = default;
};

// Sets `terms` for a source. Each cap adds terms_of(limit) to those of its service.
template <class TermsOf>
void list_cap_terms(const Limits& limits, SourceIndex source, std::vector<CapTerms>& terms, const TermsOf& terms_of) {
  terms.clear();
  limits.for_each_cap(source, [&](std::uint32_t service, LimitIndex limit) {
    if (terms.empty() || terms.back().service != service) terms.push_back({service});
    const auto [price, room] = terms_of(limit);
    terms.back() = {service, terms.back().price + price, std::min<std::int64_t>(terms.back().room, room)};
  });
}

struct ChosenWay {
  double cost = kInfinity;  // at the terms; infinite if no way has room
  std::span<const MenuWay> entries;
};
ChosenWay cheapest_way(std::span<const MenuWay> ways, std::span<const CapTerms> terms, double cost_weight = 1);

// A menu's tables at the caps' terms, for OrderProblem::tables. Sources with the same tariff, terms and lines
// share one. What a source could not send is left at its plain cost.
class CapTables {
 public:
  // With `for_bound`, a tariff whose ways are not all known gets its floors.
  void reset(const Problem& problem, const Menu& menu, double cost_weight, bool for_bound);
  [[nodiscard]] std::uint32_t table_for(std::uint32_t origin, std::span<const CapTerms> terms);
  // Valid until the next call of table_for.
  [[nodiscard]] const double* tables() const { return tables_.data(); }
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Table {
    Range terms;
    std::uint32_t lines;
    std::uint32_t earlier;  // the last table of the same tariff
  };

  Menu menu_;
  double cost_weight_ = 1;
  bool for_bound_ = false;
  std::vector<std::uint32_t> last_;   // by tariff
  std::vector<std::uint32_t> lines_;  // by origin: a bit for each line that it offers, or all bits
  std::vector<Table> made_;
  std::vector<CapTerms> terms_;
  std::vector<double> tables_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
