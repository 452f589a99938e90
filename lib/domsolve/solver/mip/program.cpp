#include "domsolve/solver/mip/program.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve {
namespace {

using Kind = Label::Kind;

// Adds up the terms of one variable, which must be neighbours.
void add_term(std::vector<Term>& terms, std::uint32_t variable, std::int64_t coefficient) {
  if (terms.empty() || terms.back().variable != variable) terms.push_back({variable, 0});
  terms.back().coefficient = std::min(terms.back().coefficient + coefficient, kUnlimited);
}

class Builder {
 public:
  Builder(const Batch& batch, const Model& model, Form form)
      : batch_(batch),
        model_(model),
        form_(form),
        demand_(batch.items.size()),
        offers_(batch.stores.size()),
        stock_terms_(batch.stock.size()),
        package_terms_(batch.stores.size()),
        unit_terms_(batch.stores.size()) {
    for (const Line& line : batch.lines) demand_[line.item] += line.quantity;
  }

  Program build() && {
    for (order_ = 0; order_ < batch_.orders.size(); ++order_) add_order();
    for (StockIndex index = 0; index < batch_.stock.size(); ++index) {
      const StockRow& row = batch_.stock[index];
      add_limit({.kind = Kind::stock, .store = row.store, .item = row.item}, stock_terms_[index], row.available);
    }
    for (StoreIndex store = 0; store < batch_.stores.size(); ++store) {
      add_limit({.kind = Kind::store_packages, .store = store}, package_terms_[store],
                batch_.stores[store].max_packages);
      add_limit({.kind = Kind::store_units, .store = store}, unit_terms_[store], batch_.stores[store].max_units);
    }
    return std::move(program_);
  }

 private:
  // What one store can do for the current order.
  struct Offer {
    OrderIndex order = kNone;
    Route route;
    std::uint32_t lines = 0;  // that it can serve
    std::uint32_t package = kNone;
  };
  struct Source {
    StockIndex stock = 0;
    std::int64_t pieces = 0;  // at most
  };

  // The rows that serve a line at one cost, and that nothing else competes for.
  struct Pool {
    StoreIndex first_store = 0;
    std::vector<Term> link;  // the pool's variable, then its packages
  };

  [[nodiscard]] Quantity piece_of(const Line& line) const {
    return terms_.split == Split::units ? line.step() : line.quantity;
  }

  Offer& offer_of(StoreIndex store) {
    Offer& offer = offers_[store];
    if (offer.order != order_) offer = {order_, find_route(batch_, batch_.orders[order_], store)};
    return offer;
  }

  std::vector<Source> sources_of(const Line& line) {
    std::vector<Source> sources;
    const Range rows = batch_.items[line.item].stock;
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const StockRow& row = batch_.stock[stock];
      const auto pieces = std::min({line.quantity, row.available, batch_.stores[row.store].max_units}) / piece_of(line);
      if (pieces == 0 || !batch_.admits(line.filter, row.store) || !offer_of(row.store).route) continue;
      ++offer_of(row.store).lines;
      sources.push_back({stock, pieces});
    }
    return sources;
  }

  void add_order() {
    const Order& order = batch_.orders[order_];
    terms_ = terms_of(order, model_);
    if (terms_.max_packages == 0) return;
    std::vector<std::vector<Source>> sources;
    for (const Line& line : slice(batch_.lines, order.lines)) sources.push_back(sources_of(line));
    if (terms_.split == Split::none) {
      const auto lacks_a_line = [&](const Source& source) {
        return offers_[batch_.stock[source.stock].store].lines < order.lines.size();
      };
      for (std::vector<Source>& of_line : sources) std::erase_if(of_line, lacks_a_line);
    }
    if (terms_.whole && (sources.empty() || std::ranges::any_of(sources, &std::vector<Source>::empty))) return;
    packages_.clear();
    if (terms_.whole) add_shipped(kNone, 1);
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      if (!sources[line - order.lines.begin].empty()) add_line(line, sources[line - order.lines.begin]);
    }
    if (terms_.split != Split::none) add_limit({Kind::order_packages, order_}, packages_, terms_.max_packages);
  }

  void add_shipped(LineIndex line, std::int64_t upper) {
    program_.fill_terms.push_back(
        {add_variable({Kind::shipped, order_, line}, upper), 0, batch_.orders[order_].priority});
  }

  void add_line(LineIndex index, const std::vector<Source>& sources) {
    const Line& line = batch_.lines[index];
    const std::int64_t pieces = line.quantity / piece_of(line);
    std::int64_t on_offer = 0;
    for (const Source& source : sources) on_offer = std::min(pieces, on_offer + source.pieces);
    if (!terms_.whole) add_shipped(index, on_offer);
    Program::FillTerm& shipped = program_.fill_terms.back();
    const Quantity counted = terms_.whole ? line.quantity : piece_of(line);
    shipped.quantity += counted;
    if (model_.objective == Objective::profit) add_cost(shipped.variable, -to_units(counted) * line.price);
    std::vector<Term> demand{{shipped.variable, terms_.whole ? -pieces : -1}};
    std::map<double, Pool> pools;
    for (const Source& source : sources) {
      if (may_pool(source)) {
        add_pooled_draw(index, source, shipped.variable, pools);
      } else {
        demand.push_back({add_draw(index, source, shipped.variable), 1});
      }
    }
    for (const auto& [cost, pool] : pools) {
      demand.push_back(pool.link.front());
      add_row({Kind::link, order_, index, pool.first_store}, pool.link, -kUnlimited, 0);
    }
    // The lines of an unsplit order share their variables, so one row serves them all.
    if (terms_.split == Split::none && index != batch_.orders[order_].lines.begin) return;
    add_row({Kind::demand, order_, index}, demand, 0, 0);
  }

  [[nodiscard]] bool may_pool(const Source& source) const {
    const StockRow& row = batch_.stock[source.stock];
    return form_ == Form::pooled && terms_.split != Split::none && offers_[row.store].lines > 1 &&
           row.available >= demand_[row.item] && batch_.stores[row.store].max_units == kUnlimited;
  }

  void add_pooled_draw(LineIndex line, const Source& source, std::uint32_t shipped, std::map<double, Pool>& pools) {
    const StockRow& row = batch_.stock[source.stock];
    const Quantity piece = piece_of(batch_.lines[line]);
    const double cost = to_units(piece) * unit_charge(batch_, offers_[row.store].route, batch_.lines[line], row).cost;
    std::vector<Term>& link = pools.try_emplace(cost, Pool{row.store}).first->second.link;
    if (link.empty()) {
      link.push_back({add_variable({Kind::pieces, order_, line, row.store}, source.pieces), 1});
      add_cost(link.front().variable, cost);
    }
    link.push_back({package_from(row.store), -source.pieces});
    program_.draws.push_back({{line, source.stock, piece}, link.front().variable, link.back().variable, shipped});
  }

  std::uint32_t add_draw(LineIndex line, const Source& source, std::uint32_t shipped) {
    const StockRow& row = batch_.stock[source.stock];
    const Offer& offer = offers_[row.store];
    const std::uint32_t package = package_from(row.store);
    std::uint32_t variable = package;
    // A package that can only hold one thing needs no second variable.
    if (terms_.split != Split::none && (offer.lines > 1 || source.pieces > 1)) {
      variable = add_variable({Kind::pieces, order_, line, row.store}, source.pieces);
      add_row({Kind::link, order_, line, row.store}, std::array<Term, 2>{{{variable, 1}, {package, -source.pieces}}},
              -kUnlimited, 0);
    }
    const Quantity piece = piece_of(batch_.lines[line]);
    add_cost(variable, to_units(piece) * unit_charge(batch_, offer.route, batch_.lines[line], row).cost);
    add_term(stock_terms_[source.stock], variable, piece);
    if (batch_.stores[row.store].max_units != kUnlimited) add_term(unit_terms_[row.store], variable, piece);
    program_.draws.push_back({{line, source.stock, piece}, variable, package, shipped});
    return variable;
  }

  std::uint32_t package_from(StoreIndex store) {
    Offer& offer = offers_[store];
    if (offer.package == kNone) {
      offer.package = add_variable({.kind = Kind::package, .order = order_, .store = store}, 1);
      add_cost(offer.package, offer.route.package.cost);
      packages_.push_back({offer.package, 1});
      if (batch_.stores[store].max_packages != kUnlimited) package_terms_[store].push_back({offer.package, 1});
    }
    return offer.package;
  }

  std::uint32_t add_variable(const Label& label, std::int64_t upper) {
    program_.variable_labels.push_back(label);
    program_.integers.variables.push_back({0, upper, 0});
    return size32(program_.variable_labels) - 1;
  }

  void add_cost(std::uint32_t variable, double cost) { program_.integers.variables[variable].cost += cost; }

  void add_row(const Label& label, std::span<const Term> terms, std::int64_t lower, std::int64_t upper) {
    program_.row_labels.push_back(label);
    program_.integers.add_row(terms, lower, upper);
  }

  // Leaves out a row that nothing can break.
  void add_limit(const Label& label, const std::vector<Term>& terms, std::int64_t limit) {
    QuantitySum most = 0;
    for (const Term& term : terms)
      most += QuantitySum{term.coefficient} * program_.integers.variables[term.variable].upper;
    if (limit != kUnlimited && most > limit) add_row(label, terms, -kUnlimited, limit);
  }

  const Batch& batch_;
  const Model& model_;
  Form form_;
  std::vector<QuantitySum> demand_;  // by item
  Program program_;
  OrderIndex order_ = 0;
  OrderTerms terms_;
  std::vector<Term> packages_;  // of the current order
  std::vector<Offer> offers_;   // by store
  std::vector<std::vector<Term>> stock_terms_;
  std::vector<std::vector<Term>> package_terms_;  // by store
  std::vector<std::vector<Term>> unit_terms_;     // by store
};

}  // namespace

Values Program::values_of(const Allocation& allocation) const {
  Values values(integers.variables.size());
  const auto place = [](const Pick& pick) { return std::pair(pick.line, pick.stock); };
  auto draw = draws.begin();
  for (const Pick& pick : allocation) {
    while (draw != draws.end() && place(draw->pick) < place(pick)) ++draw;
    if (draw == draws.end() || place(draw->pick) != place(pick)) throw InternalError("a plan ships by no route");
    const std::int64_t pieces = pick.quantity / draw->pick.quantity;
    values[draw->variable] += pieces;
    values[draw->package] = 1;
    const bool whole_order = variable_labels[draw->shipped].line == kNone;
    values[draw->shipped] = whole_order ? 1 : values[draw->shipped] + pieces;
  }
  return values;
}

Allocation Program::allocation_of(Values values) const {
  Allocation allocation;
  for (const Draw& draw : draws) {
    const std::int64_t pieces = values[draw.variable];
    if (pieces == 0 || values[draw.package] == 0) continue;
    allocation.push_back({draw.pick.line, draw.pick.stock, pieces * draw.pick.quantity});
    // The first of a pool's rows with a package ships it all.
    if (draw.variable != draw.package) values[draw.variable] = 0;
  }
  return allocation;
}

Real Program::fill(const Values& values) const {
  Real sum = 0;
  for (const FillTerm& term : fill_terms) sum += term.fill() * Real(values[term.variable]);
  return sum;
}

Real Program::greatest_fill() const {
  Real sum = 0;
  for (const FillTerm& term : fill_terms) sum += term.fill() * Real(integers.variables[term.variable].upper);
  return sum;
}

Program build_program(const Batch& batch, const Model& model, Form form) {
  constexpr std::uint64_t kMostPairs = kNone / 8;  // a pair brings fewer than 8 terms
  if (program_size(batch) > kMostPairs) {
    throw InputError("the batch is too large for one integer program: it has more than " + std::to_string(kMostPairs) +
                     " pairs of a line and a store");
  }
  return Builder(batch, model, form).build();
}

std::uint64_t program_size(const Batch& batch) {
  std::uint64_t pairs = 0;
  for (const Line& line : batch.lines) {
    const std::optional<Range>& lanes = batch.orders[line.order].lanes;
    pairs += std::min(batch.items[line.item].stock.size(), lanes ? lanes->size() : kNone);
  }
  return pairs;
}

}  // namespace domsolve
