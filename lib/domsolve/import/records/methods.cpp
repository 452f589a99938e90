#include "domsolve/import/records/methods.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/records/services.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// A carrier's pickup point still takes a parcel.
bool sounds_like_pickup(std::string_view method) {
  const std::string word = header_word(method);
  const bool fetched = contains(word, "pickup") || contains(word, "abhol") || contains(word, "willcall") ||
                       has_word(method, "collect collection curbside retrait afhalen");
  return fetched &&
         !has_word(method, "point points locker parcel parcelshop relais freight delivery ups fedex dhl dpd gls");
}

// Names by their header_word. One that two of them share goes by its exact spelling alone.
class Spellings {
 public:
  explicit Spellings(const std::vector<std::string>& names) : exact_(names.begin(), names.end()) {
    for (const std::string& name : exact_) {
      if (!by_word_.emplace(header_word(name), name).second) by_word_[header_word(name)] = {};
    }
  }
  // Empty if it is none of them.
  [[nodiscard]] std::string find(std::string_view text) const {
    if (exact_.contains(text)) return std::string(text);
    const auto near = by_word_.find(header_word(text));
    return near == by_word_.end() ? "" : near->second;
  }

 private:
  std::set<std::string, std::less<>> exact_;
  std::map<std::string, std::string> by_word_;
};

std::vector<std::string> methods_by_name(const Tables& tables) {
  const Table& services = tables[TableKind::services];
  std::vector<std::string> names = values_of(services.rows() > 0 ? services : tables[TableKind::rates], "method");
  for (const std::string& cell : values_of(services, "methods")) {
    for (const std::string_view name : entries_listed(cell)) names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> joined(std::vector<std::string> one, const std::vector<std::string>& other) {
  one.insert(one.end(), other.begin(), other.end());
  return one;
}

class MethodReader {
 public:
  MethodReader(Tables& tables, const ReadContext& context)
      : orders_(tables[TableKind::orders]),
        methods_(tables[TableKind::methods]),
        services_(tables[TableKind::services]),
        lanes_(tables[TableKind::lanes]),
        context_(context),
        rows_(orders_),
        chosen_by_name_(!methods_by_name(tables).empty()),
        offered_(joined(methods_by_name(tables), values_of(services_, "id"))),
        stores_(context.store_ids) {
    for (std::uint32_t row = 0; row < methods_.rows(); ++row) {
      const std::string_view name = methods_.cell(row, 0);
      const auto [first, is_new] = by_pattern_.emplace(pattern_of(name), row);
      if (!is_new)
        throw InputError(methods_.shown(row, 0) + " is in row " + std::to_string(methods_.row_number(first->second)) +
                         " too");
    }
    for (const std::uint32_t first : rows_.first_rows()) {
      const std::string_view cell = rows_.value(first, method_);
      if (!cell.empty() && !meanings_.contains(cell))
        meanings_.emplace(cell, read(cell, orders_.part_of(first).layout));
    }
  }

  void apply() {
    std::vector<const Meaning*> meanings(orders_.rows());  // by first row
    for (const std::uint32_t first : rows_.first_rows()) {
      const auto found = meanings_.find(rows_.value(first, method_));
      if (found != meanings_.end()) meanings[first] = &found->second;
    }
    add_pickups(meanings);
    warn_of_unknown_methods();
    if (methods_.rows() > 0) fill_in(meanings);
    // Rows that disagree are left for the feed to refuse.
    orders_.rewrite(method_, [&](std::uint32_t row) -> std::string_view {
      const std::string_view cell = orders_.cell(row, method_);
      const auto found = meanings_.find(cell);
      return found == meanings_.end() ? cell : found->second.name;
    });
    const std::size_t list = services_.index("methods");
    services_.rewrite(list, [&](std::uint32_t row) {
      std::string names;
      const auto added = answers_.find(services_.cell(row, 0));
      if (added == answers_.end()) return std::string(services_.cell(row, list));
      for (const std::string_view name : entries_listed(services_.cell(row, list))) (names += name) += '\n';
      for (const std::string& name : added->second) (names += name) += '\n';
      return names;
    });
  }

 private:
  struct Meaning {
    std::string name;           // for the batch; empty for any service
    std::uint32_t row = kNone;  // of the table of methods
    bool is_pickup = false;
    bool is_unknown = false;
  };

  static std::string pattern_of(std::string_view name) {
    return (name.starts_with('*') ? "*" : "") + header_word(name) + (name.size() > 1 && name.ends_with('*') ? "*" : "");
  }

  [[nodiscard]] std::uint32_t row_for(std::string_view method) const {
    const std::string word = header_word(method);
    if (const auto own = by_pattern_.find(word); own != by_pattern_.end()) return own->second;
    std::uint32_t first = kNone;
    for (const auto& [pattern, row] : by_pattern_) first = fits(pattern, word) ? std::min(first, row) : first;
    return first;
  }

  Meaning read(std::string_view method, const Layout* layout) {
    Meaning meaning{offered_.find(method), row_for(method)};
    if (meaning.row == kNone) {
      // Shopify gives a pickup the name of its location.
      const bool is_store = layout != nullptr && !stores_.find(method).empty();
      meaning.is_pickup =
          meaning.name.empty() && !orders_.is_stated(method_) && (is_store || sounds_like_pickup(method));
      meaning.is_unknown = meaning.name.empty() && !meaning.is_pickup;
      if (meaning.is_unknown && orders_.is_stated(method_) && methods_.rows() == 0) return {std::string(method)};
      return meaning;
    }
    const std::string_view pickup = methods_.cell(meaning.row, methods_.index("pickup"));
    meaning.is_pickup = !pickup.empty() && (!stores_.find(pickup).empty() || read_boolean(pickup) != false);
    const std::size_t column = methods_.index("services");
    const std::vector<std::string_view> services = entries_listed(methods_.cell(meaning.row, column));
    if (meaning.is_pickup || (!services.empty() && services.size() == services_.rows())) {
      meaning.name.clear();
    } else if (services_.rows() == 0 && !services.empty()) {
      meaning.name = offered_.find(services[0]);
      if (services.size() == 1 && !meaning.name.empty()) return meaning;
      if (chosen_by_name_ || !context_.keeps_file_rows)
        throw InputError(methods_.shown(meaning.row, column) + " is not the method of one of the rates");
    } else if (services.size() == 1 && !meaning.name.empty()) {
      meaning.name = services[0];
    } else if (!services.empty()) {
      // Under its own name, a service that is not listed might answer to it too.
      meaning.name = std::string(method) + (meaning.name.empty() ? "" : " (listed)");
      for (const std::string_view service : services) answers_[std::string(service)].insert(meaning.name);
    }
    return meaning;
  }

  // Empty if nothing names it.
  [[nodiscard]] std::string store_for_pickup(std::uint32_t first, const Meaning& meaning) const {
    if (meaning.row != kNone) {
      const std::size_t pickup = methods_.index("pickup");
      const std::string_view cell = methods_.cell(meaning.row, pickup);
      if (std::string store = stores_.find(cell); !store.empty() || context_.store_ids.empty()) return store;
      if (!read_boolean(cell))
        throw InputError(methods_.shown(meaning.row, pickup) + " is neither a store, nor yes or no");
    }
    for (const std::string_view column :
         {"pickup_store", "assigned_store", "order_allowed_stores", "allowed_stores", "method"}) {
      if (std::string store = stores_.find(rows_.value(first, orders_.index(column))); !store.empty()) return store;
    }
    // Such as "Pickup at Reno". Of "York" and "New York", the longer is meant.
    const auto spaced = [](std::string_view text) {
      std::string words = " ";
      for (const std::string_view word : split_at_any(text, " ()[],:-/")) (words += fold_case(word)) += ' ';
      return words;
    };
    const std::string method = spaced(rows_.value(first, method_));
    std::string longest = context_.store_ids.size() == 1 ? context_.store_ids[0] : "";
    for (const std::string& id : context_.store_ids) {
      if (id.size() > longest.size() && contains(method, spaced(id))) longest = id;
    }
    return longest;
  }

  // A lane with no store leaves the order with no route.
  void add_pickups(const std::vector<const Meaning*>& meanings) {
    const std::vector<std::string> laned = values_of(lanes_, "order");
    const std::set<std::string_view> with_lanes(laned.begin(), laned.end());
    for (const std::uint32_t first : rows_.first_rows()) {
      if (meanings[first] == nullptr || !meanings[first]->is_pickup || with_lanes.contains(orders_.cell(first, 0)))
        continue;
      const std::string store = store_for_pickup(first, *meanings[first]);
      lanes_.add_implied_row(orders_, first);
      lanes_.add_cell("order", orders_.cell(first, 0));
      lanes_.add_cell("store", store);
      const auto example = [&] { return orders_.shown(rows_.row_with(first, method_), method_); };
      if (store.empty()) {
        context_.findings.warn(
            "order for pickup at no known store, so it has no route; name the store under `pickup` in --methods",
            example);
      } else if (meanings[first]->row == kNone) {
        context_.findings.warn(
            "order taken for a pickup by its method's name, so it gets no parcel; --methods settles it", example);
      }
    }
  }

  void warn_of_unknown_methods() const {
    std::vector<std::string> unknown;
    for (const auto& [method, meaning] : meanings_) {
      if (meaning.is_unknown) unknown.push_back(method);
    }
    if (unknown.empty()) return;
    if (meanings_.size() == 1 && !chosen_by_name_ && methods_.rows() == 0) {
      return context_.findings.note("the orders' one shipping method, " + listed(unknown) +
                                    ", is not used: no rate or service has it");
    }
    context_.findings.warn(unknown.size() == meanings_.size()
                               ? "shipping methods that no rate or service has, so all orders ship alike; say what "
                                 "they mean with --methods"
                               : "shipping methods that no rate or service has, so any may carry their orders; say "
                                 "what they mean with --methods",
                           [&] { return listed(unknown, WarningTally::kMostExamples); });
  }

  // A method's priority multiplies the order's own, and its promise gives way to that.
  void fill_in(const std::vector<const Meaning*>& meanings) {
    const auto of_method = [&](std::uint32_t row, std::string_view column) {
      const Meaning* meaning = meanings[rows_.first_of(row)];
      return meaning == nullptr || meaning->row == kNone ? std::nullopt
                                                         : methods_.number(meaning->row, methods_.index(column));
    };
    const std::size_t priority = orders_.index("priority");
    const std::size_t days = orders_.index("max_days");
    const std::size_t promise = orders_.index("promise");
    const auto takes = [&](std::uint32_t row, std::size_t column) {
      return meanings[row] != nullptr && rows_.value(row, column).empty();
    };
    orders_.rewrite(priority, [&](std::uint32_t row) {
      const std::optional<double> factor = of_method(row, "priority");
      const std::optional<double> own = takes(row, priority) ? 1.0 : orders_.number(row, priority);
      return factor && own ? format_significant(*factor * *own) : std::string(orders_.cell(row, priority));
    });
    const auto is_promised = [&](std::uint32_t row) { return takes(row, days) && of_method(row, "max_days"); };
    orders_.rewrite(promise, [&](std::uint32_t row) { return is_promised(row) ? "open" : orders_.cell(row, promise); });
    orders_.rewrite(days, [&](std::uint32_t row) {
      return is_promised(row) ? format_significant(of_method(row, "max_days").value_or(0))
                              : std::string(orders_.cell(row, days));
    });
  }

  Table& orders_;
  const Table& methods_;
  Table& services_;
  Table& lanes_;
  const ReadContext& context_;
  const OrderRows rows_;
  const std::size_t method_ = orders_.index("method");
  const bool chosen_by_name_;
  const Spellings offered_, stores_;
  std::map<std::string, std::uint32_t> by_pattern_;
  std::map<std::string, Meaning, std::less<>> meanings_;               // by an order's cell
  std::map<std::string, std::set<std::string>, std::less<>> answers_;  // by service: further methods
};

}  // namespace

void apply_methods(Tables& tables, const ReadContext& context) {
  const Table& methods = tables[TableKind::methods];
  for (std::uint32_t row = 0; row < methods.rows(); ++row) {
    const std::size_t priority = methods.index("priority");
    const std::size_t days = methods.index("max_days");
    if (methods.number(row, priority).value_or(1) <= 0)
      throw InputError(methods.shown(row, priority) + " must be above 0");
    if (methods.number(row, days).value_or(0) < 0) throw InputError(methods.shown(row, days) + " must not be negative");
  }
  if (tables[TableKind::orders].has("method")) return MethodReader(tables, context).apply();
  if (methods.rows() == 0 || tables[TableKind::orders].rows() == 0) return;
  context.findings.warn("table of methods, though no order has one; name its column with --column orders.method=HEADER",
                        [&] { return methods.parts()[0].file; });
}

}  // namespace domsolve
