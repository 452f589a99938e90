#include "domsolve/import/tables/header.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// One row, read as if it were the header.
struct Candidate {
  Header header;
  bool well_named = false;  // it is on a sheet that is named after the table
  int wider_rows = 0;       // below it

  // With nothing recognised, the widest row is the one to show the user.
  [[nodiscard]] auto rank() const {
    const Mapping& mapping = header.mapping;
    return std::tuple(well_named, mapping.usable(), mapping.score, mapping.labels(),
                      mapping.score == 0 ? mapping.headers.size() : 0);
  }
};

std::ptrdiff_t filled_in(const std::vector<std::string>& texts) {
  return std::ssize(texts) - std::ranges::count(texts, "");
}

// A row of data may hold a word that is some column's name. In an error it must not pass for the header above it.
bool is_data_below(const Mapping& row, const Mapping& above) {
  return !row.usable() && filled_in(row.headers) <= filled_in(above.headers) &&
         std::ranges::any_of(row.headers, [](const std::string& text) { return parse_number(text).has_value(); });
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
  if (a.empty() && b.empty()) return false;
  return (a.size() <= 1 && b.size() <= 1) || (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

class HeaderFinder {
 public:
  HeaderFinder(const Sheet& sheet, const TableOptions& options, const ReadContext& context, CellDecoder& decoder)
      : sheet_(sheet), options_(options), context_(context), decoder_(decoder) {}

  [[nodiscard]] Candidate best_in(RowSource& rows, const RowCut& cut) const {
    Candidate best;
    std::size_t count = 0;
    bool is_settled = false;
    std::vector<std::string> first_row;
    std::vector<std::string> above;
    const auto consider = [&](std::uint32_t number, const std::vector<std::string>& texts) {
      Candidate candidate{{cut, number, map_headers(texts, sheet_, options_, context_)}};
      if (candidate.rank() <= best.rank() || is_data_below(candidate.header.mapping, best.header.mapping)) return false;
      best = std::move(candidate);
      return true;
    };
    rows.read_start(cut, [&](std::uint32_t number, const CellList& cells) {
      is_settled = is_settled || starts_a_grid_under(best.header.mapping, cells);
      if (++count > kMostRowsAbove || is_settled) return;
      std::vector<std::string> texts = texts_of(cells, decoder_);
      if (count == 1) first_row = texts;
      const std::optional<std::vector<std::string>> both = header_of_two_rows(sheet_, above, texts);
      const bool is_best = consider(number, texts);
      if (!(both && consider(number, *both)) && !is_best && cells.size() > best.header.mapping.headers.size()) {
        ++best.wider_rows;
      }
      above = std::move(texts);
    });
    // Each line may end in a separator.
    std::size_t least_width = first_row.size();
    while (least_width > 0 && first_row[least_width - 1].empty()) --least_width;
    for (const Layout* layout : context_.layouts) {
      if (best.header.mapping.score > 0 || layout->table != sheet_.name || layout->header.empty()) continue;
      if (layout->header.size() < least_width || layout->header.size() > first_row.size()) continue;
      best = {{cut, 0, map_headers(layout->header, sheet_, options_, context_, layout)}};
    }
    best.well_named = count > 0 && among(sheet_.page_names, header_word(cut.sheet));
    return best;
  }

  void require_usable(const Header& header) const {
    const Mapping& mapping = header.mapping;
    if (mapping.headers.empty()) {
      throw InputError(header.file + ": is empty, or has no whole row near its start to be the header");
    }
    if (mapping.layout != nullptr && !mapping.layout->refusal.empty()) {
      throw InputError(header.file + ": " + mapping.layout->name + ": " + mapping.layout->refusal);
    }
    const std::string place = header.file + ", row " + std::to_string(header.row) + ": ";
    std::vector<std::string> causes;
    for (const Column* column : mapping.missing) causes.push_back(place + want_of(*column));
    if (causes.empty() && mapping.score == 0) {
      std::string keys;
      for (const Column& column : sheet_.columns) (keys += keys.empty() ? "" : ", ") += column.name;
      causes.push_back(place + "no column is one of " + keys + "; name them with --column");
    }
    if (!causes.empty()) causes.back() += ". Its columns are " + listed(mapping.headers);
    for (const std::string& clash : mapping.clashes) causes.push_back(place + clash);
    for (const RowFilter& filter : options_.filters) {
      if (mapping.position_of(filter.header) || has_key(mapping, filter.header)) continue;
      causes.push_back(place + "no column is named " + in_quotes(filter.header) + ", as --where says");
    }
    if (!causes.empty()) throw ImportError(causes);
  }

  void warn_of_slips(const Header& header) const {
    const Mapping& mapping = header.mapping;
    for (std::size_t position = 0; position < mapping.headers.size(); ++position) {
      if (mapping.used[position] || mapping.ignored[position]) continue;
      for (const Column& column : sheet_.columns) {
        const bool settled = has_key(mapping, column.name) || options_.columns.contains(std::string(column.name));
        if (settled || column.key == Key::none || column.lenient() || !context_.needs.has(column.need)) continue;
        if (column.name.size() < 5 || !one_slip_apart(mapping.words[position], header_word(column.name))) continue;
        context_.findings.warn("column not used", [&] {
          return header.file + ", column " + in_quotes(mapping.headers[position]) + " (did you mean " +
                 std::string(column.name) + "?)";
        });
      }
    }
  }

 private:
  // A carrier's file may go on with another header, which must not make a title of all that is above it.
  [[nodiscard]] bool starts_a_grid_under(const Mapping& header, const CellList& cells) const {
    if ((sheet_.kind != TableKind::tariff && sheet_.kind != TableKind::zones) || !header.usable()) return false;
    const Field* side = header.field(sheet_.index(sheet_.kind == TableKind::tariff ? "max_kg" : "to"));
    if (side == nullptr || side->positions.empty()) return false;
    const std::size_t at = side->positions[0];
    return has_digit(trim(cells[at]).substr(0, 1)) && has_digit(cells[at + 1]);
  }

  [[nodiscard]] bool has_key(const Mapping& mapping, std::string_view key) const {
    const Field* field = sheet_.find(key) == nullptr ? nullptr : mapping.field(sheet_.index(key));
    return field != nullptr && !field->positions.empty();
  }

  [[nodiscard]] std::string want_of(const Column& column) const {
    const std::string name(column.name);
    const std::string key = std::string(sheet_.name) + '.' + name;
    const auto flag = options_.columns.find(name);
    if (flag != options_.columns.end() && !flag->second.empty()) {
      return "no column is named " + in_quotes(flag->second) + ", as --column " + key + " says";
    }
    const bool may_be_constant = name == "quantity" || name == "store";
    return "no column for `" + name + (column.need == Need::ages ? "`, which --oldest-first and --past need" : "`") +
           "; name it with --column " + key + "=HEADER" +
           (may_be_constant ? ", or give all rows one with --set " + key + "=VALUE" : "");
  }

  const Sheet& sheet_;
  const TableOptions& options_;
  const ReadContext& context_;
  CellDecoder& decoder_;
};

}  // namespace

std::vector<std::string> texts_of(const CellList& cells, CellDecoder& decoder) {
  std::vector<std::string> texts;
  for (std::size_t position = 0; position < cells.size(); ++position)
    texts.push_back(decoder.decode_anyhow(cells[position]));
  return texts;
}

std::optional<std::vector<std::string>> header_of_two_rows(const Sheet& sheet, const std::vector<std::string>& upper,
                                                           std::vector<std::string> lower) {
  if (sheet.kind != TableKind::tariff && sheet.kind != TableKind::zones) return std::nullopt;
  const auto first = static_cast<std::size_t>(std::ranges::find_if_not(upper, &std::string::empty) - upper.begin());
  if (first >= std::min(upper.size(), lower.size()) || !lower[first].empty()) return std::nullopt;
  lower.resize(std::max(lower.size(), upper.size()));
  for (std::size_t position = 0; position < upper.size(); ++position) {
    if (lower[position].empty()) lower[position] = upper[position];
  }
  return lower;
}

Header find_header(RowSource& rows, const std::string& file, const Sheet& sheet, const TableOptions& options,
                   const ReadContext& context, CellDecoder& decoder) {
  const HeaderFinder finder(sheet, options, context, decoder);
  const std::vector<RowCut> cuts = rows.cuts();
  Candidate best;
  std::vector<std::string> usable_sheets;
  for (const RowCut& cut : cuts) {
    Candidate candidate = finder.best_in(rows, cut);
    if (!cut.sheet.empty() && candidate.header.mapping.usable()) usable_sheets.push_back(cut.sheet);
    // A header of one column reads alike with every delimiter, and then the rows below decide.
    if (std::pair(candidate.rank(), -candidate.wider_rows) > std::pair(best.rank(), -best.wider_rows)) {
      best = std::move(candidate);
    }
  }
  Header& header = best.header;
  header.file = cuts.size() > 1 && !header.cut.sheet.empty() ? file + ", sheet " + in_quotes(header.cut.sheet) : file;
  finder.require_usable(header);
  finder.warn_of_slips(header);
  if (usable_sheets.size() > 1 && !best.well_named) {
    context.findings.warn("workbook with several sheets that fit, of which one is read; choose with --sheet",
                          [&] { return header.file + ", among " + listed(usable_sheets); });
  }
  return std::move(header);
}

}  // namespace domsolve
