#include "domsolve/solver/mip/program_builder.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Kind = Label::Kind;

class Builder {
 public:
  Builder(const Problem& problem, const Scope* scope, Form form)
      : problem_(problem), batch_(problem.batch), scope_(scope), form_(form), maker_(problem), program_{&problem} {}

  Program build() && {
    if (scope_ == nullptr) {
      for (order_ = 0; order_ < problem_.orders.size(); ++order_)
        add_order(maker_.make(order_, MenuMaker::Request{.detail = MenuMaker::Detail::one_piece}));
    } else {
      for (const OrderIndex order : scope_->orders) {
        order_ = order;
        for_each_order(problem_, scope_->options, {order, order + 1}, [this](OrderIndex, std::span<const Pick> picks) {
          add_order(maker_.make(order_, picks, MenuMaker::Detail::one_piece));
        });
      }
    }
    if (forfeits_ > 0)
      program_.integers.variables[add_variable({Kind::constant}, 1)] = {1, 1, static_cast<double>(forfeits_)};
    add_limits();
    std::ranges::stable_sort(program_.draws, comes_before, &Program::VariablePick::pick);
    return std::move(program_);
  }

 private:
  // An option that has room for a piece.
  struct Opening {
    const Option* option;
    std::int64_t pieces;  // at most
  };
  struct LineRow {
    std::vector<Opening> openings;
    std::uint32_t shipped = kNone;
    std::vector<Term> demand;
  };
  // What one source can do for the current order.
  struct Origin {
    std::uint32_t lines = 0;  // that it can serve
    std::uint32_t package = kNone;
  };
  // The options that serve a line at one cost, and that nothing else competes for.
  struct Pool {
    SourceIndex first_source = 0;
    std::vector<Term> link;  // the pool's variable, then its packages
  };
  struct LimitTerm {
    LimitIndex limit;
    Term term;
  };

  [[nodiscard]] std::int64_t room(LimitIndex limit) const {
    return scope_ != nullptr ? scope_->room[limit] : problem_.limits.most(limit);
  }
  // The most of a line that the option's limits have room for.
  [[nodiscard]] Quantity room(const Option& option) const {
    Quantity least = problem_.limits.room(option.stock, [this](LimitIndex limit) { return room(limit); });
    const Range limits = problem_.limits.of_source(source_at(option.origin), Counts::units);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) least = std::min(least, room(limit));
    return least;
  }
  [[nodiscard]] SourceIndex source_at(std::uint32_t origin) const { return menu_.sources[origin].source; }
  [[nodiscard]] const OrderShape& shape() const { return problem_.orders[order_]; }
  LineRow& row_of(LineIndex line) { return rows_[line - menu_.lines.begin]; }

  void list_openings() {
    origins_.assign(menu_.sources.size(), {});
    rows_.assign(menu_.lines.size(), {});
    for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
      const LineShape& given = problem_.lines[line];
      forfeits_ += problem_.forfeit(line) * to_units(given.quantity());
      for (const Option& option : menu_.options_of(line)) {
        const Quantity most = std::min(given.quantity(), room(option));
        if (most < given.step) continue;
        ++origins_[option.origin].lines;
        row_of(line).openings.push_back({&option, most / given.step});
      }
    }
    if (shape().split != Split::none) return;
    for (LineRow& row : rows_) {
      std::erase_if(row.openings,
                    [this](const Opening& opening) { return origins_[opening.option->origin].lines < rows_.size(); });
    }
  }

  void add_order(const Menu& menu) {
    menu_ = menu;
    list_openings();
    const auto has_no_opening = [](const LineRow& row) { return row.openings.empty(); };
    if (rows_.empty() || (shape().whole && std::ranges::any_of(rows_, has_no_opening))) return;
    if (shape().parcels == Parcels::linear) program_.inexact_order = std::min(program_.inexact_order, order_);

    packages_.clear();
    if (shape().whole) add_shipped(kNone, 1);
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (!row_of(line).openings.empty()) add_line(line);
    }
    if (shape().parcels == Parcels::tabled) {
      add_tabled_packages();
      for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) add_demand_row(line);
    }
    if (shape().split != Split::none) add_limit({Kind::order_packages, order_}, packages_, shape().max_packages);
  }

  void add_demand_row(LineIndex line) {
    // The lines of an unsplit order share their variables, so one row serves them all.
    if (row_of(line).openings.empty() || (shape().split == Split::none && line != menu_.lines.begin)) return;
    add_row({Kind::demand, order_, line}, row_of(line).demand, 0, 0);
  }

  void add_shipped(LineIndex line, std::int64_t upper) {
    program_.fill_terms.push_back(
        {add_variable({Kind::shipped, order_, line}, upper), 0, batch_.orders[order_].priority});
  }

  void add_line(LineIndex line) {
    const LineShape& given = problem_.lines[line];
    LineRow& row = row_of(line);
    const auto pieces = static_cast<std::int64_t>(given.steps);
    std::int64_t on_offer = 0;
    for (const Opening& opening : row.openings) on_offer = std::min(pieces, on_offer + opening.pieces);
    if (!shape().whole) add_shipped(line, on_offer);
    Program::FillTerm& shipped = program_.fill_terms.back();
    const Quantity counted = shape().whole ? given.quantity() : given.step;
    shipped.quantity += counted;
    row.shipped = shipped.variable;
    add_cost(row.shipped, -to_units(counted) * ((problem_.is_cost() ? 0 : given.weight) + problem_.forfeit(line)));
    row.demand = {{row.shipped, shape().whole ? -pieces : -1}};
    if (shape().parcels == Parcels::tabled) return;

    std::map<double, Pool> pools;
    for (const Opening& opening : row.openings) {
      if (may_pool(line, opening)) {
        add_pooled_draw(line, opening, pools);
      } else {
        add_own_draw(line, opening);
      }
    }
    for (const auto& [cost, pool] : pools) {
      row.demand.push_back(pool.link.front());
      add_row({Kind::link, order_, line, pool.first_source}, pool.link, -kUnlimited, 0);
    }
    add_demand_row(line);
  }

  [[nodiscard]] double piece_cost(LineIndex line, const Option& option) const {
    const bool linear = shape().parcels == Parcels::linear;
    return option.cost + (linear ? menu_.step_cost(option.origin, line) : 0);
  }

  [[nodiscard]] bool may_pool(LineIndex line, const Opening& opening) const {
    const Quantity demand = problem_.items[problem_.lines[line].item].demand;
    bool is_free = form_ == Form::pooled && shape().split != Split::none &&
                   origins_[opening.option->origin].lines > 1 && demand < kUnlimited;
    const Range own = problem_.limits.drawn_by(opening.option->stock);
    const Draw draw{opening.option->stock, source_at(opening.option->origin), demand};
    problem_.limits.for_each_use(draw, [&](LimitIndex limit, Quantity) {
      is_free &= limit - own.begin < own.size() && room(limit) >= demand && !problem_.limits.is_soft(limit);
    });
    return is_free;
  }

  void add_pooled_draw(LineIndex line, const Opening& opening, std::map<double, Pool>& pools) {
    const SourceIndex source = source_at(opening.option->origin);
    const double cost = piece_cost(line, *opening.option);
    std::vector<Term>& link = pools.try_emplace(cost, Pool{source}).first->second.link;
    if (link.empty()) {
      link.push_back({add_variable({Kind::pieces, order_, line, source}, opening.pieces), 1});
      add_cost(link.front().variable, cost);
    }
    link.push_back({package_from(opening.option->origin), -opening.pieces});
    const Pick pick{{opening.option->stock, source, problem_.lines[line].step}, line};
    program_.draws.push_back({pick, link.front().variable, link.back().variable, row_of(line).shipped});
  }

  void add_own_draw(LineIndex line, const Opening& opening) {
    const std::uint32_t origin = opening.option->origin;
    const std::uint32_t package = package_from(origin);
    std::uint32_t variable = package;
    // A package that can only hold one thing needs no second variable.
    if (shape().split != Split::none && (origins_[origin].lines > 1 || opening.pieces > 1)) {
      variable = add_variable({Kind::pieces, order_, line, source_at(origin)}, opening.pieces);
      add_row({Kind::link, order_, line, source_at(origin)},
              std::array<Term, 2>{{{variable, 1}, {package, -opening.pieces}}}, -kUnlimited, 0);
    }
    add_draw(line, *opening.option, 1, variable, package);
  }

  // Each 1 of the variable ships so many pieces.
  void add_draw(LineIndex line, const Option& option, std::int64_t pieces, std::uint32_t variable,
                std::uint32_t package) {
    const SourceIndex source = source_at(option.origin);
    const Quantity quantity = pieces * problem_.lines[line].step;
    add_cost(variable, static_cast<double>(pieces) * piece_cost(line, option));
    const Draw draw{option.stock, source, quantity};
    const std::size_t first = limit_terms_.size();
    add_terms(draw, variable);
    // Draws of several pieces are rounded together, so each piece counts for the least that it can.
    for (const KitPart& part : batch_.parts_of(problem_.lines[line].item)) {
      if (program_.integers.variables[variable].upper == 1 || draws_exactly(part, quantity)) continue;
      program_.inexact_order = std::min(program_.inexact_order, order_);
      for (LimitTerm& entry : std::span(limit_terms_).subspan(first)) {
        if (problem_.limits.is_stock(entry.limit) && batch_.stock[Limits::stock_row(entry.limit)].item == part.item)
          entry.term.coefficient = least_drawn(part, problem_.lines[line]);
      }
    }
    row_of(line).demand.push_back({variable, pieces});
    const std::uint32_t way = program_.variable_labels[package].way;
    program_.draws.push_back(
        {{draw, line, static_cast<std::uint8_t>(way == kNone ? 0 : way)}, variable, package, row_of(line).shipped});
  }

  std::uint32_t package_from(std::uint32_t origin) {
    if (origins_[origin].package == kNone) {
      origins_[origin].package =
          add_package(origin, kNone, shape().parcels == Parcels::linear ? menu_.tariff_of(origin)[0] : 0);
    }
    return origins_[origin].package;
  }

  std::uint32_t add_package(std::uint32_t origin, std::uint32_t contents, double parcel_cost,
                            std::uint32_t way = kNone) {
    const std::uint32_t variable = add_variable(
        {.kind = Kind::package, .order = order_, .source = source_at(origin), .contents = contents, .way = way}, 1);
    add_cost(variable, menu_.sources[origin].package_cost + parcel_cost);
    packages_.push_back({variable, 1});
    add_terms(source_at(origin), variable);
    return variable;
  }

  // Parcels cost by a package's contents, so each source has a variable for each contents that it could send.
  void add_tabled_packages() {
    std::vector<std::vector<Opening>> by_origin(origins_.size(), std::vector<Opening>(rows_.size(), {nullptr, 0}));
    for (std::size_t line = 0; line < rows_.size(); ++line) {
      for (const Opening& opening : rows_[line].openings) by_origin[opening.option->origin][line] = opening;
    }
    for (std::uint32_t origin = 0; origin < origins_.size(); ++origin) {
      const std::size_t first = packages_.size();
      std::vector<std::int64_t> counts(rows_.size());
      for (std::uint32_t entry = 0; (entry = next_contents(by_origin[origin], counts)) > 0;) {
        if (shape().split != Split::none || entry + 1 == menu_.width)
          add_tabled_package(origin, entry, by_origin[origin], counts);
      }
      const bool may_split =
          std::ranges::any_of(slice(problem_.lines, menu_.lines), [](const LineShape& line) { return line.steps > 1; });
      if (origins_[origin].lines > 1 || may_split)
        add_limit({Kind::link, order_, kNone, source_at(origin)}, std::span(packages_).subspan(first), 1);
    }
  }

  // Counts on like an odometer. Returns the entry in the order's tables, which is 0 after the last.
  std::uint32_t next_contents(std::span<const Opening> openings, std::vector<std::int64_t>& counts) const {
    for (std::size_t line = 0; line < counts.size() && ++counts[line] > openings[line].pieces; ++line) counts[line] = 0;
    std::int64_t entry = 0;
    for (std::uint32_t line = size32(counts); line-- > 0;) {
      entry = entry * (static_cast<std::int64_t>(problem_.lines[menu_.lines.begin + line].steps) + 1) + counts[line];
    }
    return static_cast<std::uint32_t>(entry);
  }

  void add_tabled_package(std::uint32_t origin, std::uint32_t entry, std::span<const Opening> openings,
                          std::span<const std::int64_t> counts) {
    const std::size_t position = std::size_t{menu_.width} * menu_.sources[origin].tariff + entry;
    const auto add = [&](double parcel_cost, std::uint32_t way) {
      const std::uint32_t variable = add_package(origin, entry, parcel_cost, way);
      for (std::uint32_t line = 0; line < counts.size(); ++line) {
        if (counts[line] > 0)
          add_draw(menu_.lines.begin + line, *openings[line].option, counts[line], variable, variable);
      }
      return variable;
    };
    const auto ways = menu_.ways_at(position);
    // Only the whole batch's bounds are used.
    if (ways.empty() || (scope_ == nullptr && menu_.has_all_ways[menu_.sources[origin].tariff] == 0)) {
      const double parcel_cost = scope_ == nullptr ? menu_.floors[position] : menu_.totals[position];
      if (parcel_cost != menu_.totals[position] || !ways.empty())
        program_.inexact_order = std::min(program_.inexact_order, order_);
      if (parcel_cost < kInfinity) add(parcel_cost, kNone);
      return;
    }
    std::uint32_t variable = kNone;
    for (const MenuWay& way : ways) {
      if (variable == kNone || program_.variable_labels[variable].way != way.way) variable = add(way.total, way.way);
      if (way.parcels > 0) add_terms(CappedParcels{source_at(origin), way.service, way.parcels}, variable);
    }
  }

  std::uint32_t add_variable(const Label& label, std::int64_t upper) {
    program_.variable_labels.push_back(label);
    program_.integers.variables.push_back({0, upper, 0});
    return size32(program_.variable_labels) - 1;
  }

  void add_cost(std::uint32_t variable, double cost) { program_.integers.variables[variable].cost += cost; }

  template <class Use>
  void add_terms(const Use& use, std::uint32_t variable) {
    problem_.limits.for_each_use(use, [&](LimitIndex limit, std::int64_t amount) {
      limit_terms_.push_back({limit, {variable, amount}});
    });
  }

  void add_row(const Label& label, std::span<const Term> terms, std::int64_t lower, std::int64_t upper) {
    program_.row_labels.push_back(label);
    program_.integers.add_row(terms, lower, upper);
  }

  [[nodiscard]] QuantitySum greatest_sum(std::span<const Term> terms) const {
    QuantitySum most = 0;
    for (const Term& term : terms)
      most += QuantitySum{term.coefficient} * program_.integers.variables[term.variable].upper;
    return most;
  }

  // Leaves out a row that nothing can break.
  void add_limit(const Label& label, std::span<const Term> terms, std::int64_t limit) {
    if (limit != kUnlimited && greatest_sum(terms) > limit) add_row(label, terms, -kUnlimited, limit);
  }

  // Each step is a row of its own, which a variable at the step's penalty lets the load exceed.
  void add_steps(LimitIndex index, std::vector<Term>& terms) {
    const Limit limit = problem_.limits[index];
    if (limit.steps.empty()) return;
    const auto most = static_cast<std::int64_t>(std::min<QuantitySum>(greatest_sum(terms), room(index)));
    std::int64_t common = 0;
    for (const Term& term : terms) common = std::gcd(common, term.coefficient);
    for (std::uint32_t step = 0; step < limit.steps.size(); ++step) {
      const std::int64_t free = std::max<std::int64_t>(0, limit.steps[step].free - (limit.most - room(index)));
      if (most <= free) return;
      const std::int64_t grain = std::gcd(common, free);
      const std::uint32_t variable =
          add_variable({.kind = Kind::beyond, .limit = index, .step = step}, (most - free) / grain);
      add_cost(variable,
               (limit.steps[step].level - (step == 0 ? 0 : limit.steps[step - 1].level)) * limit.whole(grain));
      program_.steps.emplace_back(variable, size32(program_.integers.rows));
      terms.push_back({variable, -grain});
      add_row({.kind = Kind::limit, .limit = index, .step = step}, terms, -kUnlimited, free);
      terms.pop_back();
    }
  }

  void add_limits() {
    std::ranges::sort(limit_terms_, {},
                      [](const LimitTerm& entry) { return std::uint64_t{entry.limit} << 32 | entry.term.variable; });
    std::vector<Term> terms;
    for (auto entry = limit_terms_.begin(); entry != limit_terms_.end();) {
      const LimitIndex limit = entry->limit;
      for (terms.clear(); entry != limit_terms_.end() && entry->limit == limit; ++entry) {
        if (terms.empty() || terms.back().variable != entry->term.variable) terms.push_back({entry->term.variable, 0});
        terms.back().coefficient = std::min(terms.back().coefficient + entry->term.coefficient, kUnlimited);
      }
      add_limit({.kind = Kind::limit, .limit = limit}, terms, room(limit));
      add_steps(limit, terms);
    }
  }

  const Problem& problem_;
  const Batch& batch_;
  const Scope* scope_;
  Form form_;
  MenuMaker maker_;
  Program program_;
  Real forfeits_ = 0;  // if nothing ships
  std::vector<LimitTerm> limit_terms_;
  // Of the current order.
  OrderIndex order_ = 0;
  Menu menu_;
  std::vector<LineRow> rows_;
  std::vector<Origin> origins_;
  std::vector<Term> packages_;
};

void require_size(const Problem& problem, double most, const char* choices) {
  if (problem.option_count <= most) return;
  throw InputError("the batch is too large for one integer program: it has more than " + format_decimal(most) + " " +
                   choices);
}

}  // namespace

Program build_program(const Problem& problem, const Scope* scope, Form form) {
  // An option brings fewer than 8 terms, and one more for each later arrival.
  const auto most_options = kNone / 8 / problem.batch.day_count();
  if (scope == nullptr) require_size(problem, most_options, "pairs of a line and a store");
  return Builder(problem, scope, form).build();
}

Program build_program_for_export(const Problem& problem) {
  constexpr double kMostPackages = 5e6;
  if (!problem.batch.services.empty()) {
    require_size(problem, kMostPackages,
                 "possible packages, and with services each needs a variable; export fewer orders");
  }
  Program program = build_program(problem, nullptr, Form::plain);
  if (program.inexact_order == kNone) return program;
  throw InputError(
      "order " + in_quotes(problem.batch.orders[program.inexact_order].id) +
      " has too many lines or units to price every way to pack it, or fractions of a kit whose parts would be "
      "rounded, so no exact program can be written");
}

}  // namespace domsolve
