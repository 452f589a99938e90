#include "domsolve/solver/mip/program_builder.hpp"

#include <algorithm>
#include <map>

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
      for (order_ = 0; order_ < problem_.orders.size(); ++order_) add_order(maker_.make(order_, MenuMaker::Request{}));
    } else {
      for (const OrderIndex order : scope_->orders) {
        order_ = order;
        for_each_order(problem_, scope_->options, {order, order + 1},
                       [this](OrderIndex, std::span<const Pick> picks) { add_order(maker_.make(order_, picks)); });
      }
    }
    if (forfeits_ > 0)
      program_.integers.variables[add_variable({Kind::constant}, 1)] = {1, 1, static_cast<double>(forfeits_)};
    add_limits();
    std::ranges::stable_sort(program_.draws, comes_before, &Program::Draw::pick);
    return std::move(program_);
  }

 private:
  // An option that has room for a piece.
  struct Way {
    const Option* option;
    std::int64_t pieces;  // at most
  };
  struct LineRow {
    std::vector<Way> ways;
    std::uint32_t shipped = kNone;
    std::vector<Term> demand;
  };
  // What one source can do for the current order.
  struct Place {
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

  [[nodiscard]] std::int64_t room(Range limits) const {
    std::int64_t least = kUnlimited;
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
      least = std::min(least, scope_ != nullptr ? scope_->room[limit] : problem_.limits.most(limit));
    }
    return least;
  }
  [[nodiscard]] SourceIndex source_at(std::uint32_t place) const { return menu_.sources[place].source; }
  [[nodiscard]] const OrderShape& shape() const { return problem_.orders[order_]; }
  LineRow& row_of(LineIndex line) { return rows_[line - menu_.lines.begin]; }

  void list_ways() {
    places_.assign(menu_.sources.size(), {});
    rows_.assign(menu_.lines.size(), {});
    for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
      const LineShape& given = problem_.lines[line];
      forfeits_ += problem_.forfeit(line) * to_units(given.quantity());
      for (const Option& option : menu_.options_of(line)) {
        const Quantity most = std::min({given.quantity(), room(problem_.drawn_by(option.stock)),
                                        room(problem_.limits.of_source(source_at(option.place), Counts::units))});
        if (most < given.step) continue;
        ++places_[option.place].lines;
        row_of(line).ways.push_back({&option, most / given.step});
      }
    }
    if (shape().split != Split::none) return;
    for (LineRow& row : rows_) {
      std::erase_if(row.ways, [this](const Way& way) { return places_[way.option->place].lines < rows_.size(); });
    }
  }

  void add_order(const Menu& menu) {
    menu_ = menu;
    list_ways();
    const auto has_no_way = [](const LineRow& row) { return row.ways.empty(); };
    if (rows_.empty() || (shape().whole && std::ranges::any_of(rows_, has_no_way))) return;
    if (shape().parcels == Parcels::linear) program_.inexact_order = std::min(program_.inexact_order, order_);

    packages_.clear();
    if (shape().whole) add_shipped(kNone, 1);
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (!row_of(line).ways.empty()) add_line(line);
    }
    if (shape().parcels == Parcels::tabled) {
      add_tabled_packages();
      for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) add_demand_row(line);
    }
    if (shape().split != Split::none) add_limit({Kind::order_packages, order_}, packages_, shape().max_packages);
  }

  void add_demand_row(LineIndex line) {
    // The lines of an unsplit order share their variables, so one row serves them all.
    if (row_of(line).ways.empty() || (shape().split == Split::none && line != menu_.lines.begin)) return;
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
    for (const Way& way : row.ways) on_offer = std::min(pieces, on_offer + way.pieces);
    if (!shape().whole) add_shipped(line, on_offer);
    Program::FillTerm& shipped = program_.fill_terms.back();
    const Quantity counted = shape().whole ? given.quantity() : given.step;
    shipped.quantity += counted;
    row.shipped = shipped.variable;
    add_cost(row.shipped, -to_units(counted) * ((problem_.is_cost() ? 0 : given.weight) + problem_.forfeit(line)));
    row.demand = {{row.shipped, shape().whole ? -pieces : -1}};
    if (shape().parcels == Parcels::tabled) return;

    std::map<double, Pool> pools;
    for (const Way& way : row.ways) {
      if (may_pool(line, way)) {
        add_pooled_draw(line, way, pools);
      } else {
        add_own_draw(line, way);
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
    return option.cost + (linear ? linear_step_cost(problem_, menu_, option.place, problem_.lines[line]) : 0);
  }

  [[nodiscard]] bool may_pool(LineIndex line, const Way& way) const {
    const Quantity demand = problem_.items[problem_.lines[line].item].demand;
    return form_ == Form::pooled && shape().split != Split::none && places_[way.option->place].lines > 1 &&
           demand < kUnlimited && room(problem_.drawn_by(way.option->stock)) >= demand &&
           problem_.limits.of_source(source_at(way.option->place), Counts::units).empty();
  }

  void add_pooled_draw(LineIndex line, const Way& way, std::map<double, Pool>& pools) {
    const SourceIndex source = source_at(way.option->place);
    const double cost = piece_cost(line, *way.option);
    std::vector<Term>& link = pools.try_emplace(cost, Pool{source}).first->second.link;
    if (link.empty()) {
      link.push_back({add_variable({Kind::pieces, order_, line, source}, way.pieces), 1});
      add_cost(link.front().variable, cost);
    }
    link.push_back({package_from(way.option->place), -way.pieces});
    const Pick pick{line, way.option->stock, problem_.lines[line].step, batch_.day_of(source)};
    program_.draws.push_back({pick, link.front().variable, link.back().variable, row_of(line).shipped});
  }

  void add_own_draw(LineIndex line, const Way& way) {
    const std::uint32_t place = way.option->place;
    const std::uint32_t package = package_from(place);
    std::uint32_t variable = package;
    // A package that can only hold one thing needs no second variable.
    if (shape().split != Split::none && (places_[place].lines > 1 || way.pieces > 1)) {
      variable = add_variable({Kind::pieces, order_, line, source_at(place)}, way.pieces);
      add_row({Kind::link, order_, line, source_at(place)},
              std::array<Term, 2>{{{variable, 1}, {package, -way.pieces}}}, -kUnlimited, 0);
    }
    add_draw(line, *way.option, 1, variable, package);
  }

  // Each 1 of the variable ships so many pieces.
  void add_draw(LineIndex line, const Option& option, std::int64_t pieces, std::uint32_t variable,
                std::uint32_t package) {
    const SourceIndex source = source_at(option.place);
    const Quantity quantity = pieces * problem_.lines[line].step;
    add_cost(variable, static_cast<double>(pieces) * piece_cost(line, option));
    add_terms(problem_.drawn_by(option.stock), {variable, quantity});
    add_terms(problem_.limits.of_source(source, Counts::units), {variable, quantity});
    row_of(line).demand.push_back({variable, pieces});
    program_.draws.push_back(
        {{line, option.stock, quantity, batch_.day_of(source)}, variable, package, row_of(line).shipped});
  }

  std::uint32_t package_from(std::uint32_t place) {
    if (places_[place].package == kNone) {
      places_[place].package =
          add_package(place, kNone, shape().parcels == Parcels::linear ? menu_.tariff_of(place)[0] : 0);
    }
    return places_[place].package;
  }

  std::uint32_t add_package(std::uint32_t place, std::uint32_t contents, double parcel_cost) {
    const std::uint32_t variable =
        add_variable({.kind = Kind::package, .order = order_, .source = source_at(place), .contents = contents}, 1);
    add_cost(variable, menu_.sources[place].package_cost + parcel_cost);
    packages_.push_back({variable, 1});
    add_terms(problem_.limits.of_source(source_at(place), Counts::packages), {variable, 1});
    return variable;
  }

  // Parcels cost by a package's contents, so each source has a variable for each contents that it could send.
  void add_tabled_packages() {
    std::vector<std::vector<Way>> by_place(places_.size(), std::vector<Way>(rows_.size(), {nullptr, 0}));
    for (std::size_t line = 0; line < rows_.size(); ++line) {
      for (const Way& way : rows_[line].ways) by_place[way.option->place][line] = way;
    }
    for (std::uint32_t place = 0; place < places_.size(); ++place) {
      const std::size_t first = packages_.size();
      std::vector<std::int64_t> counts(rows_.size());
      for (std::uint32_t entry = 0; (entry = next_contents(by_place[place], counts)) > 0;) {
        if (shape().split != Split::none || entry + 1 == menu_.width)
          add_tabled_package(place, entry, by_place[place], counts);
      }
      const bool may_split =
          std::ranges::any_of(slice(problem_.lines, menu_.lines), [](const LineShape& line) { return line.steps > 1; });
      if (places_[place].lines > 1 || may_split)
        add_limit({Kind::link, order_, kNone, source_at(place)}, std::span(packages_).subspan(first), 1);
    }
  }

  // Counts on like an odometer. Returns the entry in the order's tables, which is 0 after the last.
  std::uint32_t next_contents(std::span<const Way> ways, std::vector<std::int64_t>& counts) const {
    for (std::size_t line = 0; line < counts.size() && ++counts[line] > ways[line].pieces; ++line) counts[line] = 0;
    std::int64_t entry = 0;
    for (std::uint32_t line = size32(counts); line-- > 0;) {
      entry = entry * (static_cast<std::int64_t>(problem_.lines[menu_.lines.begin + line].steps) + 1) + counts[line];
    }
    return static_cast<std::uint32_t>(entry);
  }

  void add_tabled_package(std::uint32_t place, std::uint32_t entry, std::span<const Way> ways,
                          std::span<const std::int64_t> counts) {
    const std::size_t position = std::size_t{menu_.width} * menu_.sources[place].tariff + entry;
    // Only the whole batch's bounds are used.
    const double parcel_cost = scope_ == nullptr ? menu_.floors[position] : menu_.totals[position];
    if (parcel_cost != menu_.totals[position]) program_.inexact_order = std::min(program_.inexact_order, order_);
    const std::uint32_t variable = add_package(place, entry, parcel_cost);
    for (std::uint32_t line = 0; line < counts.size(); ++line) {
      if (counts[line] > 0) add_draw(menu_.lines.begin + line, *ways[line].option, counts[line], variable, variable);
    }
  }

  std::uint32_t add_variable(const Label& label, std::int64_t upper) {
    program_.variable_labels.push_back(label);
    program_.integers.variables.push_back({0, upper, 0});
    return size32(program_.variable_labels) - 1;
  }

  void add_cost(std::uint32_t variable, double cost) { program_.integers.variables[variable].cost += cost; }

  void add_terms(Range limits, const Term& term) {
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) limit_terms_.push_back({limit, term});
  }

  void add_row(const Label& label, std::span<const Term> terms, std::int64_t lower, std::int64_t upper) {
    program_.row_labels.push_back(label);
    program_.integers.add_row(terms, lower, upper);
  }

  // Leaves out a row that nothing can break.
  void add_limit(const Label& label, std::span<const Term> terms, std::int64_t limit) {
    QuantitySum most = 0;
    for (const Term& term : terms)
      most += QuantitySum{term.coefficient} * program_.integers.variables[term.variable].upper;
    if (limit != kUnlimited && most > limit) add_row(label, terms, -kUnlimited, limit);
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
      add_limit({.kind = Kind::limit, .limit = limit}, terms, room({limit, limit + 1}));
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
  std::vector<Place> places_;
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
  throw InputError("order " + in_quotes(problem.batch.orders[program.inexact_order].id) +
                   " has too many lines or units to price every way to pack it, so no exact program can be written");
}

}  // namespace domsolve
