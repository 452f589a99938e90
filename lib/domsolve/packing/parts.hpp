// Every part of some small contents, and what each costs as one parcel.
//
// A part is numbered by its counts in mixed radix, so if A + B = S, the number of B is that of S less that of A. The
// line with the smallest pieces runs fastest. That order is the lines' own, so a part fares alike in every table.
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

// What a table over some pieces takes.
struct TableSize {
  double parts = 1;
  double pairs = 1;  // of a part and a part of it

  // So few that the pieces of a fractional line never make a whole unit.
  static constexpr std::int64_t kMostSteps = 127;

  void add_line(std::int64_t steps) {
    const auto count = static_cast<double>(steps);
    parts *= steps <= kMostSteps ? count + 1 : kInfinity;
    pairs *= (count + 1) * (count + 2) / 2;
  }
  [[nodiscard]] bool within(const TableSize& limit) const { return parts <= limit.parts && pairs <= limit.pairs; }
};

// Which contents get a table. Every part of such contents does too, so a package fares alike alone and in a table.
struct TableLimits {
  TableSize order;  // an order within this shares one table among all its packages, which repays a long search
  double pairs_an_entry = kInfinity;  // and for each set of its lines, or packing those one by one is quicker
  TableSize contents;                 // for any other order; a search of this size takes no longer than the heuristics

  [[nodiscard]] bool admit(const Batch& batch, const Order& whole) const;
  [[nodiscard]] bool admit(const Batch& batch, std::span<const Content> some) const;
  [[nodiscard]] bool admit(const Batch& batch, std::span<const Portion> some) const;
};

// Sets each content to the next choice of Packer::tabulate, starting from none. False after the last.
bool next_entry(std::span<const Portion> portions, std::vector<Content>& entry);

// A measure of one piece of a line, by which larger ones are dealt with first.
double bulk_of(const Batch& batch, LineIndex line);

class Parts {
 public:
  struct Digit {
    LineIndex line = 0;
    Quantity step = 0;  // Line::step
    std::uint32_t steps = 0;
    std::uint32_t stride = 0;
    std::uint32_t cuts = 0;     // steps in each of the portion's
    std::uint32_t portion = 0;  // its position
  };

  // What depends on the portions alone, such as the cartons that take each part, is kept while they stay the same.
  // Returns whether they have changed.
  bool set(const Batch& batch, std::span<const Portion> portions);
  bool set(const Batch& batch, std::span<const Content> contents);

  [[nodiscard]] std::uint32_t size() const { return size32(loads_); }
  [[nodiscard]] std::span<const Digit> digits() const { return digits_; }
  // The part for each entry of Packer::tabulate.
  std::span<const std::uint32_t> entries();
  // By line. Valid until the next call.
  std::span<const Content> contents_of(std::uint32_t part);

  // Lowers each part's figure to the offer's price. Returns whether totals and floors are equal throughout.
  bool price(ParcelPrices& prices, const Offer& offer, double Totals::*figure, std::span<double> least);

  // Calls visit(parcel) for each part of `part` that has a piece of its largest line, from `part` down, until it
  // returns false. Every packing has such a parcel.
  template <class Visit>
  void for_each_first_parcel(std::uint32_t part, const Visit& visit) const {
    std::array<std::uint32_t, kMostDigits> most{};
    std::size_t top = 0;
    for (std::uint32_t left = part; (most[top] = left % (digits_[top].steps + 1)) != left; ++top) {
      left /= digits_[top].steps + 1;
    }
    std::array<std::uint32_t, kMostDigits> counts = most;
    for (std::uint32_t parcel = part; parcel >= digits_[top].stride && visit(parcel);) {
      std::size_t digit = 0;
      for (; counts[digit] == 0; ++digit) {
        counts[digit] = most[digit];
        parcel += most[digit] * digits_[digit].stride;
      }
      --counts[digit];
      parcel -= digits_[digit].stride;
    }
  }

 private:
  static constexpr std::size_t kMostDigits = 20;

  // The parts as one service takes them from one shelf, in all zones.
  struct Options {
    Carriage key;
    std::vector<Option> shaped;
    std::vector<std::pair<std::uint32_t, Measures>> bare;
    std::int64_t work = 0;
  };

  const Options& options_of(const ParcelPrices& prices, const Offer& offer);
  void find_fits(const ParcelPrices& prices, const Offer& offer, std::span<const Shape> shapes);

  std::vector<Portion> portions_, wholes_;
  std::vector<Digit> digits_;
  std::vector<std::pair<double, std::uint32_t>> order_;
  std::vector<Load> loads_;
  std::vector<std::uint32_t> entries_;
  std::vector<Options> options_;  // the first known_ are of these portions
  std::size_t known_ = 0;
  std::vector<std::uint64_t> fits_;  // for each part, which of some shapes its units may share
  std::vector<Extents> extents_;     // for each digit and each of those shapes
  std::vector<Content> contents_;
};

}  // namespace domsolve::packing
