#include "domsolve/import/layout.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/import/row_parser.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostRowsAbove = 50;  // the header, not counting empty ones
constexpr std::size_t kMostListed = 20;

// One row, read as if it were the header.
struct Candidate {
  Layout layout;
  const Column* missing = nullptr;  // the first required column that it lacks
  std::string clash;                // where two cells claim one column equally
  int score = 0;
  int wider_rows = 0;  // below it

  // With nothing recognised, the widest row is the one to show the user.
  [[nodiscard]] auto rank() const {
    return std::tuple(missing == nullptr && score > 0, score, score == 0 ? layout.headers.size() : 0);
  }
};

std::string headers_listed(const std::vector<std::string>& headers) {
  std::string text;
  for (std::size_t position = 0; position < std::min(headers.size(), kMostListed); ++position) {
    text += (position == 0 ? "" : ", ") + in_quotes(headers[position]);
  }
  return headers.size() > kMostListed ? text + ", ..." : text;
}

// One letter added, dropped or changed, or two neighbours swapped.
bool one_slip_apart(std::string_view a, std::string_view b) {
  const auto common = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(common);
  b.remove_prefix(common);
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
  return (a.size() <= 1 && b.size() <= 1) || (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

class HeaderFinder {
 public:
  HeaderFinder(const CsvFile& file, const Sheet& sheet, CellDecoder& decoder)
      : file_(file), sheet_(sheet), decoder_(decoder) {
    for (const auto& mapping : file.columns) {
      if (std::ranges::count(sheet.columns, mapping.first, &Column::name) > 0) continue;
      throw InputError("--column " + std::string(sheet.name) + "." + printable(mapping.first) +
                       ": no such key; the keys are " + keys());
    }
  }

  [[nodiscard]] Candidate best_with(char delimiter, std::string_view start) const {
    Candidate best;
    std::size_t rows = 0;
    RowParser parser(file_.name, delimiter, [&](std::uint32_t number, const CellList& cells) {
      if (++rows > kMostRowsAbove) return;
      Candidate candidate = read_as_header({delimiter, number}, cells);
      if (candidate.rank() > best.rank()) {
        best = std::move(candidate);
      } else if (cells.size() > best.layout.headers.size()) {
        ++best.wider_rows;
      }
    });
    parser.feed(start);
    return best;
  }

  void require_usable(const Candidate& best) const {
    if (best.layout.headers.empty())
      throw InputError(file_.name + ": is empty, or has no whole row near its start to be the header");
    const std::string place = file_.name + ", row " + std::to_string(best.layout.header_row) + ": ";
    const std::string found = "; its columns are " + headers_listed(best.layout.headers);
    if (best.missing != nullptr) {
      const std::string* header = mapped(*best.missing);
      if (header != nullptr)
        throw InputError(place + "no column is named " + in_quotes(*header) + ", as " + flag(*best.missing) + " says" +
                         found);
      throw InputError(place + "no column for `" + std::string(best.missing->name) + "`" + found + ". Name it with " +
                       flag(*best.missing) + "=HEADER");
    }
    if (best.score == 0)
      throw InputError(place + "no column is one of " + keys() + found + ". Name them with --column");
    if (!best.clash.empty()) throw InputError(place + best.clash);
  }

  void warn_of_slips(const Layout& layout, WarningLog& warnings) const {
    for (std::size_t position = 0; position < layout.headers.size(); ++position) {
      if (layout.uses(position)) continue;
      const std::string word = header_word(layout.headers[position]);
      for (const Column& column : sheet_.columns) {
        const bool found = std::ranges::count(layout.fields, &column, &Field::column) > 0 || mapped(column) != nullptr;
        if (found || column.name.size() < 5 || !one_slip_apart(word, header_word(column.name))) continue;
        warnings.add(Warning::misspelt_column, [&] {
          return file_.name + ", column " + in_quotes(layout.headers[position]) + " (did you mean " +
                 std::string(column.name) + "?)";
        });
      }
    }
  }

 private:
  [[nodiscard]] std::string flag(const Column& column) const {
    return "--column " + std::string(sheet_.name) + "." + std::string(column.name);
  }

  [[nodiscard]] std::string keys() const {
    std::string text;
    for (const Column& column : sheet_.columns) (text += text.empty() ? "" : ", ") += column.name;
    return text;
  }

  // The header that the user named for the column. The last flag wins.
  [[nodiscard]] const std::string* mapped(const Column& column) const {
    const std::string* header = nullptr;
    for (const auto& mapping : file_.columns) {
      if (mapping.first == column.name) header = &mapping.second;
    }
    return header;
  }

  [[nodiscard]] static int match_mapped(const std::string& wanted, const std::string& header) {
    if (header.empty() || wanted.empty()) return 0;
    if (header == wanted) return kExactMatch + 1;
    const std::string word = header_word(header);
    return !word.empty() && word == header_word(wanted) ? kExactMatch : 0;
  }

  [[nodiscard]] int match(const Column& column, const std::string& header) const {
    if (const std::string* wanted = mapped(column)) return match_mapped(*wanted, header);
    const auto takes_it = [&](const auto& mapping) { return match_mapped(mapping.second, header) > 0; };
    return std::ranges::any_of(file_.columns, takes_it) ? 0 : match_header(column, header);
  }

  [[nodiscard]] Candidate read_as_header(Layout layout, const CellList& cells) const {
    Candidate candidate{std::move(layout)};
    for (std::size_t position = 0; position < cells.size(); ++position) {
      try {
        candidate.layout.headers.emplace_back(decoder_.decode(cells[position]).text);
      } catch (const ValueError&) {
        candidate.layout.headers.push_back(printable(cells[position]));  // a title or an unused column may be anything
      }
    }
    for (const Column& column : sheet_.columns) place_column(column, candidate);
    return candidate;
  }

  void place_column(const Column& column, Candidate& candidate) const {
    constexpr std::size_t kMaxHeaderBytes = 200;
    const std::vector<std::string>& headers = candidate.layout.headers;
    std::vector<int> matches;
    matches.reserve(headers.size());
    for (const std::string& header : headers) {
      matches.push_back(header.empty() || header.size() > kMaxHeaderBytes ? 0 : match(column, header));
    }
    const auto best = std::ranges::max_element(matches);
    if (*best == 0) {
      const std::string* wanted = mapped(column);
      const bool needed = column.required || (wanted != nullptr && !wanted->empty());
      if (needed && candidate.missing == nullptr) candidate.missing = &column;
      return;
    }
    const auto position = static_cast<std::size_t>(best - matches.begin());
    candidate.layout.fields.push_back({&column, position});
    candidate.score += *best;
    const auto rival = std::find(best + 1, matches.end(), *best);
    if (rival == matches.end()) return;
    const std::string& other = headers[static_cast<std::size_t>(rival - matches.begin())];
    candidate.clash = other == headers[position]
                          ? "two columns are named " + in_quotes(other) + "; rename one"
                          : "both " + in_quotes(headers[position]) + " and " + in_quotes(other) + " could be `" +
                                std::string(column.name) + "`; choose with " + flag(column) + "=HEADER";
  }

  const CsvFile& file_;
  const Sheet& sheet_;
  CellDecoder& decoder_;
};

// Excel's own way to state the delimiter is a first line such as sep=;
std::string delimiters_to_try(std::string_view start, const CsvFile& file) {
  if (file.delimiter) return {*file.delimiter};
  if (start.starts_with('"')) start.remove_prefix(1);
  const bool stated = start.size() > 5 && fold_case(start.substr(0, 4)) == "sep=" && start.find_first_of("\"\r\n") == 5;
  return stated ? std::string{start[4]} : ",;\t|";
}

}  // namespace

bool Layout::uses(std::size_t position) const { return std::ranges::count(fields, position, &Field::position) > 0; }

Layout find_layout(std::string_view start, const CsvFile& file, const Sheet& sheet, CellDecoder& decoder,
                   WarningLog& warnings) {
  const HeaderFinder finder(file, sheet, decoder);
  Candidate best;
  for (const char delimiter : delimiters_to_try(start, file)) {
    Candidate candidate = finder.best_with(delimiter, start);
    // A header of one column reads alike with every delimiter, and then the rows below decide.
    if (std::pair(candidate.rank(), -candidate.wider_rows) > std::pair(best.rank(), -best.wider_rows)) {
      best = std::move(candidate);
    }
  }
  finder.require_usable(best);
  finder.warn_of_slips(best.layout, warnings);
  return std::move(best.layout);
}

}  // namespace domsolve
