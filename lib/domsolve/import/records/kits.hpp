// Kits and their parts, from a table of their own or from the exports that list them.
#pragma once

#include <map>
#include <span>
#include <unordered_set>

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/findings.hpp"

namespace domsolve {

// The rows of each kit, whatever the letter case of its id. It is void once rows are dropped.
class KitRows {
 public:
  explicit KitRows(const Table& kits);

  // Empty for an item that is no kit.
  [[nodiscard]] std::span<const std::uint32_t> of(std::string_view item) const;

 private:
  std::map<std::string, std::vector<std::uint32_t>> rows_;
};

// Those that are ordered, sold or part of a kit, with their case folded.
std::unordered_set<std::string> items_wanted(const Tables& tables);

// Of one file, once its numbers are settled. Leaves the quantity of each part in one kit.
void settle_kits(Table& kits);

// Before the rows of one file of orders are dropped: ERPNext lists the parts of all its bundles beside an order's
// lines.
void take_packed_items(const Table& orders, Table& kits);

// Adds the kits of `listed`, of the items' column `parts`, and the ordered variants that draw on their parent's stock.
// A kit that the table has already stays as it is.
void gather_kits(Tables& tables, const Table& listed);

// Afterwards no part is a kit. Throws InputError for a kit that is among its own parts.
void flatten_kits(Table& kits);

// Gives each kit a row among the items, and drops the stock that a shop's system works out for it.
void place_kits(Tables& tables, Findings& findings);

}  // namespace domsolve
