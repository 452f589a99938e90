#include "domsolve/solver/rounding/splittable.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/solver/rounding/shmoys_tardos.hpp"

namespace domsolve {
namespace {

// One job for each piece. The options' fractions are laid end to end, and each job takes an equal stretch.
void add_jobs(const SplittableLine& line, Assignment& problem) {
  double total = 0;
  for (const PieceOption& option : line.options) total += option.pieces;
  const double stretch = total / static_cast<double>(line.pieces);
  std::size_t next = 0;
  double start = 0;  // of that option
  for (std::int64_t piece = 0; piece < line.pieces; ++piece) {
    const double from = static_cast<double>(piece) * stretch;
    const double to = from + stretch;
    const std::uint32_t begin = size32(problem.options);
    for (; next < line.options.size(); ++next) {
      const PieceOption& option = line.options[next];
      const double end = start + option.pieces;
      const double share = std::min(end, to) - std::max(start, from);
      if (share > kNegligibleShare / 2) {
        problem.options.push_back({option.stock, share, option.package_cost + option.piece_cost});
      }
      if (end > to) break;
      start = end;
    }
    problem.jobs.push_back({line.piece, {begin, size32(problem.options)}});
  }
}

// Leaving a piece out must cost more than any rearrangement of the others can save.
void price_not_shipping(Assignment& problem) {
  double penalty = 1;
  for (const AssignmentOption& option : problem.options) penalty += std::abs(option.cost);
  for (AssignmentOption& option : problem.options) {
    if (option.stock == kNone) option.cost = penalty;
  }
}

}  // namespace

void fix_whole_pieces(SplittableLine& line, Allocation& picks) {
  for (PieceOption& option : line.options) {
    const auto whole = std::min(line.pieces, static_cast<std::int64_t>(option.pieces + kNegligibleShare));
    if (whole > 0 && option.stock != kNone) picks.push_back({{option.stock, kNone, whole * line.piece}, line.line});
    option.pieces -= static_cast<double>(whole);
    line.pieces -= whole;
  }
  std::erase_if(line.options, [](const PieceOption& option) { return option.pieces < kNegligibleShare; });
}

void round_splittable(std::span<SplittableLine> lines, Allocation& picks) {
  Assignment problem;
  std::vector<LineIndex> line_of_job;
  for (SplittableLine& line : lines) {
    fix_whole_pieces(line, picks);
    if (line.pieces == 0) continue;
    add_jobs(line, problem);
    line_of_job.resize(problem.jobs.size(), line.line);
  }
  price_not_shipping(problem);
  const std::vector<std::uint32_t> chosen = shmoys_tardos(problem);
  for (std::uint32_t job = 0; job < chosen.size(); ++job) {
    const StockIndex stock = problem.options[chosen[job]].stock;
    if (stock != kNone) picks.push_back({{stock, kNone, problem.jobs[job].size}, line_of_job[job]});
  }
}

}  // namespace domsolve
