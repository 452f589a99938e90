#include "domsolve/solver/pricing/picks.hpp"

#include "domsolve/util/parallel.hpp"

namespace domsolve {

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

Allocation concatenate(const std::vector<Allocation>& parts) {
  std::vector<std::ptrdiff_t> starts{0};
  for (const Allocation& part : parts) starts.push_back(starts.back() + std::ssize(part));
  Allocation all(starts.back());
  for_chunks(size32(parts), 1,
             [&](std::uint32_t part, Range) { std::ranges::copy(parts[part], all.begin() + starts[part]); });
  return all;
}

Allocation collect_picks(std::uint32_t lines, const std::function<void(LineIndex, Allocation&)>& append) {
  constexpr std::uint32_t kChunk = 4096;
  std::vector<Allocation> parts(chunk_count(lines, kChunk));
  for_chunks(lines, kChunk, [&](std::uint32_t chunk, Range run) {
    Allocation& picks = parts[chunk];
    picks.reserve(run.size());
    for (LineIndex line = run.begin; line < run.end; ++line) {
      const std::ptrdiff_t first = std::ssize(picks);
      append(line, picks);
      if (std::ssize(picks) > first + 1) std::sort(picks.begin() + first, picks.end(), comes_before);
    }
  });
  return concatenate(parts);
}

}  // namespace domsolve
