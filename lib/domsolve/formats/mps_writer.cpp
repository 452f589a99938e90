#include "domsolve/formats/mps_writer.hpp"

#include <array>
#include <string>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// In the order of Label::Kind.
constexpr std::array<std::string_view, 8> kKindNames{"package", "pieces", "shipped", "constant",
                                                     "beyond",  "demand", "link",    "packages"};

// A plan states its fill to six decimals, and must meet its own figure.
constexpr double kFillRounding = 1e-6;
constexpr double kFillSumError = 1e-14;

class MpsWriter {
 public:
  MpsWriter(std::ostream& out, const Batch& batch, const Program& program, const MpsGoal& goal)
      : out_(out),
        batch_(batch),
        program_(program),
        integers_(program.integers),
        goal_(goal),
        fills_(integers_.variables.size()),
        least_fill_(goal.min_fill * (1 - kFillSumError) - kFillRounding) {
    Real smallest = kInfinity;
    for (const Program::FillTerm& term : program.fill_terms) {
      fills_[term.variable] = static_cast<double>(term.fill());
      smallest = std::min(smallest, term.fill());
    }
    // Where no piece can be spared, bounds say so better than one long row.
    const Real spare = program.greatest_fill() - least_fill_;
    ships_all_ = spare >= 0 && spare < smallest;
    has_fill_row_ = least_fill_ > 0 && !ships_all_;
  }

  void write() {
    out_ << "NAME domsolve FREE\n";
    write_rows();
    write_columns();
    write_limits();
    write_bounds();
    out_ << "ENDATA\n";
  }

 private:
  [[nodiscard]] std::string place_name(StoreIndex store, Day day) const {
    return "_s" + std::to_string(store + 1) + (batch_.horizon_days > 0 ? "_d" + std::to_string(day) : "");
  }

  [[nodiscard]] std::string name_of(LimitIndex limit) const {
    const Limits& limits = program_.problem->limits;
    if (limits.is_stock(limit)) {
      const StockRow& row = batch_.stock[Limits::stock_row(limit)];
      return "stock" + place_name(row.store, row.day) + "_i" + std::to_string(row.item + 1);
    }
    const Limits::Capacity& capacity = limits.capacity(limit);
    if (capacity.is_cap()) {
      return "cap_v" + std::to_string(capacity.service + 1) + "_n" + std::to_string(capacity.kind + 1) +
             place_name(batch_.store_of(capacity.source), batch_.day_of(capacity.source));
    }
    const std::string_view key = kCapacityKinds[capacity.kind].key;
    return std::string(key.substr(key.find('_') + 1)) +
           place_name(batch_.store_of(capacity.source), batch_.day_of(capacity.source));
  }

  [[nodiscard]] std::string name_of(const Label& label) const {
    if (label.limit != kNone) {
      return (label.kind == Label::Kind::beyond ? "beyond_" : "") + name_of(label.limit) +
             (label.step == kNone ? "" : "_t" + std::to_string(label.step + 1));
    }
    std::string name(kKindNames[static_cast<std::size_t>(label.kind)]);
    if (label.order != kNone) name += "_o" + std::to_string(label.order + 1);
    if (label.line != kNone) name += "_l" + std::to_string(batch_.lines[label.line].position);
    if (label.source != kNone) name += place_name(batch_.store_of(label.source), batch_.day_of(label.source));
    if (label.contents != kNone) name += "_c" + std::to_string(label.contents);
    if (label.way != kNone) name += "_w" + std::to_string(label.way + 1);
    return name;
  }

  void write_line(std::string_view first, std::string_view second, std::string_view third) {
    out_ << ' ' << first << ' ' << second << ' ' << third << '\n';
  }

  // Every row of a Program is an equation or an upper limit.
  void write_rows() {
    out_ << "ROWS\n N objective\n" << (has_fill_row_ ? " G fill\n" : "");
    for (std::size_t row = 0; row < integers_.rows.size(); ++row) {
      out_ << (integers_.rows[row].has_lower() ? " E " : " L ") + name_of(program_.row_labels[row]) + "\n";
    }
  }

  void write_columns() {
    const ColumnIndex columns(integers_);
    out_ << "COLUMNS\n MARKER 'MARKER' 'INTORG'\n";
    for (std::uint32_t variable = 0; variable < fills_.size(); ++variable) {
      const std::string name = name_of(program_.variable_labels[variable]);
      write_line(name, "objective",
                 format_exact(goal_.maximize_fill ? -fills_[variable] : integers_.variables[variable].cost));
      if (has_fill_row_ && fills_[variable] != 0) write_line(name, "fill", format_exact(fills_[variable]));
      for (const auto& [row, coefficient] : columns.of(variable)) {
        write_line(name, name_of(program_.row_labels[row]), std::to_string(coefficient));
      }
    }
    out_ << " MARKER 'MARKER' 'INTEND'\n";
  }

  void write_limits() {
    out_ << "RHS\n";
    if (has_fill_row_) write_line("RHS", "fill", format_exact(least_fill_));
    for (std::size_t row = 0; row < integers_.rows.size(); ++row) {
      const std::int64_t limit = integers_.rows[row].upper;
      if (limit != 0) write_line("RHS", name_of(program_.row_labels[row]), std::to_string(limit));
    }
  }

  void write_bounds() {
    out_ << "BOUNDS\n";
    for (std::size_t variable = 0; variable < fills_.size(); ++variable) {
      const bool fixed = integers_.variables[variable].lower > 0 || (ships_all_ && fills_[variable] != 0);
      write_line(fixed ? "FX BOUND" : "UP BOUND", name_of(program_.variable_labels[variable]),
                 std::to_string(integers_.variables[variable].upper));
    }
  }

  std::ostream& out_;
  const Batch& batch_;
  const Program& program_;
  const IntegerProgram& integers_;
  MpsGoal goal_;
  std::vector<double> fills_;  // by variable
  double least_fill_;
  bool ships_all_ = false;
  bool has_fill_row_ = false;
};

}  // namespace

void write_mps(std::ostream& out, const Batch& batch, const Program& program, const MpsGoal& goal) {
  MpsWriter(out, batch, program, goal).write();
}

}  // namespace domsolve
