#include "domsolve/import/rows/stray_quotes.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "domsolve/import/rows/cell_list.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool ends_line(char byte) { return byte == '\n' || byte == '\r'; }

std::size_t line_end(std::string_view text, std::size_t from) {
  return static_cast<std::size_t>(std::find_if(text.begin() + from, text.end(), ends_line) - text.begin());
}

std::size_t after_spaces(std::string_view line, std::size_t at, char delimiter) {
  while (at < line.size() && line[at] != delimiter && (line[at] == ' ' || line[at] == '\t')) ++at;
  return at;
}

struct QuotedCell {
  std::size_t end = kNowhere;  // at its delimiter or the end of the line, unless it is left open
  bool has_stray = false;      // a quote that is neither doubled nor at its end
};

QuotedCell scan_quoted(std::string_view line, std::size_t inside, char delimiter) {
  QuotedCell cell;
  for (std::size_t at = line.find('"', inside); at != kNowhere; at = line.find('"', at + 1)) {
    const std::size_t next = after_spaces(line, at + 1, delimiter);
    if (next == line.size() || line[next] == delimiter) {
      cell.end = next;
      break;
    }
    if (line[at + 1] == '"') {
      ++at;
    } else {
      cell.has_stray = true;
    }
  }
  return cell;
}

// A line as the CSV parser takes it.
struct LineScan {
  std::size_t cells = 0;
  bool left_open = false;
  bool has_stray = false;
};

LineScan scan_line(std::string_view line, bool in_quotes, char delimiter) {
  LineScan scan;
  for (std::size_t at = 0; at <= line.size(); ++at, in_quotes = false) {
    ++scan.cells;
    at = after_spaces(line, at, delimiter);
    if (!in_quotes && (at == line.size() || line[at] != '"')) {
      at = std::min(line.find(delimiter, at), line.size());
      continue;
    }
    const QuotedCell cell = scan_quoted(line, in_quotes ? at : at + 1, delimiter);
    scan.has_stray = scan.has_stray || cell.has_stray;
    scan.left_open = cell.end == kNowhere;
    if (scan.left_open) break;
    at = cell.end;
  }
  return scan;
}

struct LiteralCell {
  std::string_view text;
  bool needs_quoting = false;
};

// The cells of a line if only those that are quoted faultlessly count as quoted.
std::vector<LiteralCell> literal_cells(std::string_view line, char delimiter) {
  std::vector<LiteralCell> cells;
  for (std::size_t at = 0; at <= line.size() && cells.size() <= kMaxCells;) {
    at = after_spaces(line, at, delimiter);
    const bool quoted = at < line.size() && line[at] == '"';
    const QuotedCell cell = quoted ? scan_quoted(line, at + 1, delimiter) : QuotedCell();
    const bool faultless = cell.end != kNowhere && !cell.has_stray;
    const std::size_t end = faultless ? cell.end : std::min(line.find(delimiter, at), line.size());
    cells.push_back({line.substr(at, end - at), quoted && !faultless});
    at = end + 1;
  }
  return cells;
}

// The rest of an address or a note may have as many commas as a row, but hardly its numbers in the same places.
bool look_alike(const std::vector<LiteralCell>& row, const std::vector<LiteralCell>& next) {
  if (next.size() != row.size()) return false;
  for (std::size_t position = 0; position < row.size(); ++position) {
    if (parse_number(row[position].text) && parse_number(next[position].text)) return true;
  }
  return false;
}

}  // namespace

StrayQuoteFilter::StrayQuoteFilter(char delimiter, std::size_t width, std::function<void(std::string_view)> on_text,
                                   std::function<void()> on_doubt)
    : delimiter_(delimiter), width_(width), on_text_(std::move(on_text)), on_doubt_(std::move(on_doubt)) {}

void StrayQuoteFilter::feed(std::string_view bytes) {
  held_ += bytes;
  // The parser refuses a row of that length.
  pass_on(held_.size() > 3 * kMaxRowBytes);
}

void StrayQuoteFilter::finish() { pass_on(true); }

void StrayQuoteFilter::pass_on(bool to_the_end) {
  const std::string_view text = held_;
  std::size_t passed = 0;
  std::size_t start = 0;
  for (std::size_t end = line_end(text, 0); start < text.size();) {
    std::size_t next_start = end;
    while (next_start < text.size() && ends_line(text[next_start])) ++next_start;
    const std::size_t next_end = line_end(text, next_start);
    if (next_end == text.size() && !to_the_end) break;
    bool in_doubt = false;
    const std::string line =
        mended(text.substr(start, end - start), text.substr(next_start, next_end - next_start), in_doubt);
    if (!line.empty()) {
      on_text_(text.substr(passed, start - passed));
      if (in_doubt) on_doubt_();
      on_text_(line);
      passed = end;
    }
    start = next_start;
    end = next_end;
  }
  on_text_(text.substr(passed, start - passed));
  held_.erase(0, start);
}

// Empty for a line that stays as it is.
std::string StrayQuoteFilter::mended(std::string_view line, std::string_view next_line, bool& in_doubt) {
  if (line.find('"') == kNowhere) return {};
  const LineScan scan = scan_line(line, in_quotes_, delimiter_);
  const bool starts_row = !std::exchange(in_quotes_, scan.left_open);
  if (!starts_row || (!scan.left_open && (!scan.has_stray || scan.cells == width_))) return {};
  const std::vector<LiteralCell> cells = literal_cells(line, delimiter_);
  if (cells.size() != width_) return {};
  in_doubt = !scan.has_stray;
  if (in_doubt && !look_alike(cells, literal_cells(next_line, delimiter_))) return {};
  in_quotes_ = false;
  std::string text;
  for (const LiteralCell& cell : cells) {
    if (&cell != cells.data()) text += delimiter_;
    if (cell.needs_quoting) text += '"';
    for (const char byte : cell.text) text.append(cell.needs_quoting && byte == '"' ? 2 : 1, byte);
    if (cell.needs_quoting) text += '"';
  }
  return text;
}

}  // namespace domsolve
