#include "domsolve/solver/rounding/thresholds.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <tuple>

#include "domsolve/model/route.hpp"
#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/solver/rounding/splittable.hpp"
#include "domsolve/util/maths.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

// The matching can take quadratic time, so an item with more lines left over is rounded in blocks of this many.
constexpr std::uint32_t kMatchingBlock = 2048;

struct Part {
  Allocation picks;
  std::vector<SplittableLine> missing;
};

// Steps 1 and 2, for one order after another.
class OrderRounder {
 public:
  OrderRounder(const RoundingInput& input, PieceOf piece_of, double alpha, Part& part)
      : batch_(input.batch),
        model_(input.model),
        plan_(input.plan),
        piece_of_(piece_of),
        alpha_(alpha),
        part_(part),
        shipping_to_(input.batch.stores.size(), kNone) {}

  void round(OrderIndex order) {
    order_ = order;
    const OrderTerms terms = terms_of(batch_.orders[order], model_);
    // Thresholds would break these terms, which every column keeps.
    const bool own_terms = terms.split != model_.split || terms.max_packages != kUnlimited;
    const std::uint32_t drawn = draw_column(plan_, order, 1, model_.seed);
    if (drawn == kNone) return;
    const auto picks = slice(plan_.picks, plan_.columns[drawn].picks);
    if (own_terms || plan_.orders[order].size() == 1) {
      part_.picks.insert(part_.picks.end(), picks.begin(), picks.end());
    } else if (!terms.whole || !picks.empty()) {
      round_lines(terms.whole);
    }
  }

 private:
  struct Share {
    Pick pick;
    double weight = 0;
  };

  // A whole order gets here only if its draw says that it ships, so then the shares are those given that it does.
  void gather_shares(bool whole) {
    shares_.clear();
    double total = 0;
    for (const FractionalPlan::Column& column : slice(plan_.columns, plan_.orders[order_])) {
      if (column.share <= 0 || (whole && column.picks.empty())) continue;
      total += column.share;
      for (const Pick& pick : slice(plan_.picks, column.picks)) shares_.push_back({pick, column.share});
    }
    for (Share& share : shares_) share.weight /= total;
    std::ranges::stable_sort(shares_, {}, [](const Share& s) { return std::pair(s.pick.line, s.pick.stock); });
  }

  void gather_lines(bool whole) {
    gather_shares(whole);
    lines_.clear();
    for (const auto& [pick, weight] : shares_) {
      if (lines_.empty() || lines_.back().line != pick.line) {
        const Quantity piece = piece_of_(batch_.lines[pick.line]);
        lines_.push_back({pick.line, piece, batch_.lines[pick.line].quantity / piece, {}});
      }
      SplittableLine& line = lines_.back();
      if (line.options.empty() || line.options.back().stock != pick.stock) line.options.push_back({pick.stock});
      line.options.back().pieces += weight * static_cast<double>(pick.quantity) / static_cast<double>(line.piece);
    }
    if (whole) return;
    for (SplittableLine& line : lines_) {
      auto unshipped = static_cast<double>(line.pieces);
      for (const PieceOption& option : line.options) unshipped -= option.pieces;
      if (unshipped > 0) line.options.push_back({kNone, unshipped});
    }
  }

  void round_lines(bool whole) {
    gather_lines(whole);
    const std::size_t first = part_.picks.size();
    for (SplittableLine& line : lines_) fix_whole_pieces(line, part_.picks);
    for (const Pick& pick : std::span(part_.picks).subspan(first)) shipping_to_[store_of(pick.stock)] = order_;
    for (SplittableLine& line : lines_) {
      if (line.pieces == 0) continue;
      set_costs(line);
      take_by_thresholds(line);
      if (line.pieces > 0) part_.missing.push_back(scaled_to_fit(std::move(line)));
    }
  }

  void set_costs(SplittableLine& line) const {
    for (PieceOption& option : line.options) {
      if (option.stock == kNone) continue;
      const Route route = find_route(batch_, batch_.orders[order_], store_of(option.stock));
      option.package_cost = route.package.total();
      option.piece_cost = to_units(line.piece) *
                          unit_charge(batch_, route, batch_.lines[line.line], batch_.stock[option.stock]).total();
    }
  }

  // Where more stores pass than pieces are wanted: first those that already ship to the order, then the cheapest.
  void take_by_thresholds(SplittableLine& line) {
    std::ranges::sort(line.options, {}, [this](const PieceOption& option) {
      const bool shipping = option.stock != kNone && shipping_to_[store_of(option.stock)] == order_;
      const double cost = option.piece_cost + (shipping ? 0 : option.package_cost);
      return std::tuple(option.stock == kNone, !shipping, cost, option.stock);
    });
    for (PieceOption& option : line.options) {
      if (line.pieces == 0) break;
      if (alpha_ * option.pieces < threshold(store_of(option.stock))) continue;
      option.pieces = 0;
      --line.pieces;
      if (option.stock == kNone) continue;
      part_.picks.push_back({{option.stock, kNone, line.piece}, line.line});
      shipping_to_[store_of(option.stock)] = order_;
    }
    std::erase_if(line.options, [](const PieceOption& option) { return option.pieces == 0; });
  }

  // The fractions of the stores that took nothing sum to at least what is missing.
  static SplittableLine scaled_to_fit(SplittableLine line) {
    double total = 0;
    for (const PieceOption& option : line.options) total += option.pieces;
    for (PieceOption& option : line.options) option.pieces *= static_cast<double>(line.pieces) / total;
    return line;
  }

  // Streams below 2^32 belong to draw_column.
  [[nodiscard]] double threshold(StoreIndex store) const {
    return Random(model_.seed, (std::uint64_t{order_} + 1) << 32 | store).uniform();
  }
  [[nodiscard]] StoreIndex store_of(StockIndex stock) const {
    return stock == kNone ? StoreIndex{kNone} : batch_.stock[stock].store;
  }

  const Batch& batch_;
  const Model& model_;
  const FractionalPlan& plan_;
  PieceOf piece_of_;
  double alpha_;
  Part& part_;
  OrderIndex order_ = 0;
  std::vector<OrderIndex> shipping_to_;  // by store: the last order that it ships to
  std::vector<Share> shares_;
  std::vector<SplittableLine> lines_;
};

// Step 3.
Allocation place_missing(const Batch& batch, std::vector<Part>& parts) {
  std::vector<SplittableLine> lines;
  for (Part& part : parts) std::ranges::move(part.missing, std::back_inserter(lines));
  const auto item_of = [&batch](const SplittableLine& line) { return batch.lines[line.line].item; };
  std::ranges::stable_sort(lines, {}, item_of);
  std::vector<Range> blocks;
  for (std::uint32_t index = 0; index < lines.size(); ++index) {
    if (index == 0 || item_of(lines[index]) != item_of(lines[index - 1]) || blocks.back().size() == kMatchingBlock) {
      blocks.push_back({index, index});
    }
    ++blocks.back().end;
  }
  std::vector<Allocation> placed(blocks.size());
  for_chunks(size32(blocks), 1, [&](std::uint32_t block, Range) {
    round_splittable(std::span(lines).subspan(blocks[block].begin, blocks[block].size()), placed[block]);
  });
  return concatenate(placed);
}

void sort_and_merge(Allocation& picks) {
  std::ranges::sort(picks, {}, [](const Pick& pick) { return std::pair(pick.line, pick.stock); });
  std::size_t kept = 0;
  for (const Pick& pick : picks) {
    if (kept > 0 && picks[kept - 1].line == pick.line && picks[kept - 1].stock == pick.stock) {
      picks[kept - 1].quantity += pick.quantity;
    } else {
      picks[kept++] = pick;
    }
  }
  picks.resize(kept);
}

}  // namespace

Allocation round_by_thresholds(const RoundingInput& input, PieceOf piece_of) {
  const Batch& batch = input.batch;
  const double alpha = std::max(1.0, maths::log(longest_order(batch)));
  std::vector<Part> parts(chunk_count(size32(batch.orders), kRoundingChunk));
  for_chunks(size32(batch.orders), kRoundingChunk, [&](std::uint32_t chunk, Range run) {
    OrderRounder rounder(input, piece_of, alpha, parts[chunk]);
    for (OrderIndex order = run.begin; order < run.end; ++order) rounder.round(order);
  });
  for (const Pick& pick : place_missing(batch, parts)) {
    parts[batch.lines[pick.line].order / kRoundingChunk].picks.push_back(pick);
  }
  std::vector<Allocation> picks(parts.size());
  for_chunks(size32(parts), 1, [&](std::uint32_t chunk, Range) {
    picks[chunk] = std::move(parts[chunk].picks);
    sort_and_merge(picks[chunk]);
  });
  return concatenate(picks);
}

}  // namespace domsolve
