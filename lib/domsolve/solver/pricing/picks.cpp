#include "domsolve/solver/pricing/picks.hpp"

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

void append_parts(const std::vector<Allocation>& parts, Allocation& all) {
  std::vector<std::ptrdiff_t> starts{std::ssize(all)};
  for (const Allocation& part : parts) starts.push_back(starts.back() + std::ssize(part));
  all.resize(starts.back());
  for_chunks(size32(parts), 1,
             [&](std::uint32_t part, Range) { std::ranges::copy(parts[part], all.begin() + starts[part]); });
}

}  // namespace

void merge_picks(Allocation& picks) {
  std::ranges::sort(picks, comes_before);
  std::size_t kept = 0;
  for (const Pick& pick : picks) {
    if (kept > 0 && !comes_before(picks[kept - 1], pick)) {
      picks[kept - 1].quantity = std::min(picks[kept - 1].quantity + pick.quantity, kUnlimited);
    } else {
      picks[kept++] = pick;
    }
  }
  picks.resize(kept);
}

Fill fill_of(const Problem& problem, std::span<const Pick> picks) {
  Fill fill = 0;
  for (const Pick& pick : picks) fill += Fill{problem.lines[pick.line].weight} * pick.quantity;
  return problem.is_cost() ? fill : 0;
}

Allocation concatenate(const std::vector<Allocation>& parts) {
  Allocation all;
  append_parts(parts, all);
  return all;
}

Allocation gather_picks(std::uint32_t count, std::size_t expected,
                        const std::function<void(Range, Allocation&)>& append) {
  constexpr std::uint32_t kChunk = 2048;
  constexpr std::uint32_t kWave = 64 * kChunk;
  Allocation all;
  all.reserve(expected);
  std::vector<Allocation> parts;
  for (std::uint32_t first = 0; first < count; first += kWave) {
    const std::uint32_t size = std::min(kWave, count - first);
    parts.resize(chunk_count(size, kChunk));
    for_chunks(size, kChunk, [&](std::uint32_t chunk, Range run) {
      // Neighbours in `parts` share a cache line.
      Allocation own = std::move(parts[chunk]);
      own.clear();
      append({first + run.begin, first + run.end}, own);
      parts[chunk] = std::move(own);
    });
    append_parts(parts, all);
  }
  return all;
}

Allocation collect_picks(std::uint32_t lines, const std::function<void(LineIndex, Allocation&)>& append) {
  // Room for split lines takes no memory until it is touched.
  return gather_picks(lines, std::size_t{lines} + lines / 4, [&](Range run, Allocation& picks) {
    picks.reserve(run.size());
    for (LineIndex line = run.begin; line < run.end; ++line) {
      const std::ptrdiff_t first = std::ssize(picks);
      append(line, picks);
      if (std::ssize(picks) > first + 1) std::sort(picks.begin() + first, picks.end(), comes_before);
    }
  });
}

}  // namespace domsolve
