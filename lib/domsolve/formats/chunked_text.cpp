#include "domsolve/formats/chunked_text.hpp"

#include <algorithm>
#include <vector>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

void format_in_chunks(std::uint32_t count, const std::function<void(Range, std::string&)>& format,
                      const std::function<bool(std::string_view)>& write) {
  constexpr std::uint32_t kChunkEntries = 512;
  const std::uint32_t wave_chunks = std::max(32U, 2 * thread_count());
  const std::uint32_t chunks = chunk_count(count, kChunkEntries);
  std::vector<std::string> formatting(std::min(chunks, wave_chunks));
  std::vector<std::string> formatted(formatting.size());
  const auto write_formatted = [&] {
    return std::ranges::all_of(formatted, [&](const std::string& text) { return text.empty() || write(text); });
  };
  bool written = true;
  for (std::uint32_t done = 0; done < chunks && written; done += wave_chunks) {
    for (std::string& text : formatting) text.clear();
    for_chunks(1 + std::min(chunks - done, wave_chunks), 1, [&](std::uint32_t task, Range /*run*/) {
      if (task == 0) {
        written = write_formatted();
        return;
      }
      std::string text = std::move(formatting[task - 1]);  // or neighbouring threads would share a cache line
      const std::uint32_t begin = (done + task - 1) * kChunkEntries;
      format({begin, begin + std::min(kChunkEntries, count - begin)}, text);
      formatting[task - 1] = std::move(text);
    });
    formatted.swap(formatting);
  }
  if (written) write_formatted();
}

}  // namespace domsolve
