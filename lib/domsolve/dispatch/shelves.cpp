#include "domsolve/dispatch/shelves.hpp"

#include <algorithm>
#include <unordered_map>

#include "domsolve/dispatch/headers.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostLabelBytes = 200;  // a column of descriptions may hold a page of text
constexpr std::size_t kMostBins = 5;

std::string shortened(std::string_view text) {
  if (text.size() <= kMostLabelBytes) return std::string(text);
  text = text.substr(0, kMostLabelBytes);
  return std::string(text.substr(0, find_invalid_utf8(text))) + "\u2026";
}

// As a batch resolves a reference: by its spelling, or else whatever its letter case.
class IdFinder {
 public:
  template <class Things>
  explicit IdFinder(const Things& things) {
    for (std::uint32_t index = 0; index < things.size(); ++index) indices_.emplace(things[index].id, index);
    for (std::uint32_t index = 0; index < things.size(); ++index) indices_.emplace(fold_case(things[index].id), index);
  }

  [[nodiscard]] std::uint32_t find(std::string_view id) const {
    auto found = indices_.find(std::string(id));
    if (found == indices_.end()) found = indices_.find(fold_case(id));
    return found == indices_.end() ? kNone : found->second;
  }

 private:
  std::unordered_map<std::string, std::uint32_t> indices_;
};

std::string_view first_filled(const Table& table, std::uint32_t row, const std::vector<std::size_t>& positions) {
  const FileRows* rows = table.part_of(row).file_rows.get();
  if (positions.empty() || rows == nullptr) return {};
  const std::vector<std::string_view> cells = rows->cells(rows->index_of(table.row_number(row)));
  const auto filled = std::ranges::find_if(positions, [&cells](std::size_t at) { return !cells[at].empty(); });
  return filled == positions.end() ? std::string_view() : cells[*filled];
}

// A column of titles or of bins, in each file of a table.
class LabelColumn {
 public:
  template <class Usual>
  LabelColumn(const Table& table, const std::string& header, const Usual& usual) : table_(table) {
    for (const TablePart& part : table.parts()) {
      std::vector<std::size_t>& positions = positions_.emplace_back();
      if (!part.file_rows) continue;
      const std::vector<std::string>& headers = part.file_rows->headers();
      positions = header.empty() ? usual(headers) : positions_named(headers, header);
      if (table.sheet().kind != TableKind::orders) continue;
      // Where an order's lines are side by side, each has its own.
      const std::optional<std::string> own = line_number_in(part.fields[table.index("item")].header);
      if (own) std::erase_if(positions, [&](std::size_t at) { return line_number_in(headers[at]) != own; });
    }
  }

  [[nodiscard]] bool is_there() const {
    return std::ranges::any_of(positions_, [](const auto& positions) { return !positions.empty(); });
  }
  [[nodiscard]] std::string_view of(std::uint32_t row) const {
    return first_filled(table_, row, positions_[&table_.part_of(row) - table_.parts().data()]);
  }

 private:
  const Table& table_;
  std::vector<std::vector<std::size_t>> positions_;  // by part
};

// Of a row of stock whose store is a path such as "WH/Stock/Shelf 1".
std::string_view path_of(const Table& stock, std::uint32_t row, std::size_t store) {
  const std::string_view written = first_filled(stock, row, stock.field(row, store).positions);
  return written == stock.cell(row, store) ? std::string_view() : written;
}

}  // namespace

Shelves::Shelves(const Batch& batch, const Tables& tables, const LineOrigins& origins, const std::string& title_header,
                 const std::string& bin_header)
    : titles_(batch.items.size()) {
  const Table& items = tables[TableKind::items];
  const Table& stock = tables[TableKind::inventory];
  const auto titles_in = [&](const Table& table) {
    return LabelColumn(table, title_header, [&table](const std::vector<std::string>& headers) {
      return title_positions(headers, table.sheet().kind == TableKind::orders);
    });
  };
  const LabelColumn ordered_titles = titles_in(tables[TableKind::orders]);
  const LabelColumn item_titles = titles_in(items);
  const LabelColumn stock_titles = titles_in(stock);
  const LabelColumn ordered_bins(tables[TableKind::orders], bin_header, bin_positions);
  const LabelColumn item_bins(items, bin_header, bin_positions);
  const LabelColumn stock_bins(stock, bin_header, bin_positions);
  if (!title_header.empty() && !ordered_titles.is_there() && !item_titles.is_there() && !stock_titles.is_there()) {
    throw InputError("--title-column: no file of orders, items or inventory has a column " + in_quotes(title_header));
  }
  if (!bin_header.empty() && !ordered_bins.is_there() && !item_bins.is_there() && !stock_bins.is_there()) {
    throw InputError("--bin-column: no file of orders, items or inventory has a column " + in_quotes(bin_header));
  }

  // An order's title comes first, since it names the variant too.
  const auto add_title = [this](ItemIndex item, const LabelColumn& column, std::uint32_t row) {
    if (titles_[item].empty()) titles_[item] = shortened(column.of(row));
  };
  for (LineIndex line = 0; line < size32(batch.lines); ++line) {
    add_title(batch.lines[line].item, ordered_titles, origins[line].row);
    add_bin(kNone, batch.lines[line].item, ordered_bins.of(origins[line].row));
  }
  const IdFinder item_ids(batch.items);
  const IdFinder store_ids(batch.stores);
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    const ItemIndex item = item_ids.find(items.cell(row, 0));
    if (item == kNone) continue;
    add_title(item, item_titles, row);
    add_bin(kNone, item, item_bins.of(row));
  }
  const std::size_t store_key = stock.index("store");
  const std::size_t item_key = stock.index("item");
  const std::size_t quantity_key = stock.index("quantity");
  for (std::uint32_t row = 0; row < stock.rows(); ++row) {
    const ItemIndex item = item_ids.find(stock.cell(row, item_key));
    const StoreIndex store = store_ids.find(stock.cell(row, store_key));
    if (item == kNone) continue;
    add_title(item, stock_titles, row);
    if (store == kNone || stock.number(row, quantity_key).value_or(0) <= 0) continue;
    const std::string_view bin = stock_bins.of(row);
    add_bin(store, item, bin.empty() ? path_of(stock, row, store_key) : bin);
  }
}

void Shelves::add_bin(StoreIndex store, ItemIndex item, std::string_view bin) {
  if (bin.empty()) return;
  std::vector<std::string>& bins = bins_[{store, item}];
  std::string label = shortened(bin);
  if (bins.size() < kMostBins && std::ranges::count(bins, label) == 0) bins.push_back(std::move(label));
}

std::string Shelves::bins(StoreIndex store, ItemIndex item) const {
  auto found = bins_.find({store, item});
  if (found == bins_.end()) found = bins_.find({kNone, item});
  if (found == bins_.end()) return {};
  std::string text;
  for (const std::string& bin : found->second) text.append(text.empty() ? "" : " | ").append(bin);
  return text;
}

}  // namespace domsolve
