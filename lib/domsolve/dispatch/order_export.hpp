// The files of orders as one table of all their columns, in which every line has its order's fields.
#pragma once

#include "domsolve/dispatch/headers.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

class OrderExport {
 public:
  using Cells = std::vector<std::string_view>;  // by column

  struct AddressColumn {
    std::size_t column = 0;
    AddressHeader header;
  };

  // `orders` must have its files' rows. `recipient` has the headers of the recipient's columns, or none to find them.
  // Throws InputError for a header that no file has, and for too many columns.
  OrderExport(const Table& orders, const std::vector<std::string>& recipient);

  [[nodiscard]] const Table& table() const { return orders_; }
  // Those of the first file, then those that later ones add.
  [[nodiscard]] const std::vector<std::string>& headers() const { return headers_; }
  [[nodiscard]] const std::vector<AddressColumn>& address_columns() const { return address_columns_; }
  // Further ids, beside those that `import` reads.
  [[nodiscard]] const std::vector<std::size_t>& id_columns() const { return id_columns_; }

  // Of a row of the table. Where a file has an order's lines side by side, the others are empty.
  [[nodiscard]] Cells cells(std::uint32_t row) const;
  // The column from which that row has a key of the table, such as "item".
  [[nodiscard]] std::optional<std::size_t> column_of(std::uint32_t row, std::size_t key, const Cells& cells) const;

 private:
  // What is known of a column of one file.
  struct Position {
    std::size_t column = 0;
    const Column* key = nullptr;  // that `import` reads from it
    std::optional<std::string> line_number;
    bool of_order = false;
    // Within some order: filled twice; filled with two values; filled on the first row and not on a later one; filled
    // on another row than that of the order's own fields.
    bool repeats = false, varies = false, lapses = false, strays = false;
  };
  struct File {
    const FileRows* rows = nullptr;
    bool fills_down = false;
    std::vector<Position> positions;
    std::vector<std::uint32_t> orders;  // by row
  };
  struct RowAt {
    std::uint32_t order = 0;
    std::uint32_t file = 0;
    std::uint32_t index = 0;

    bool operator==(const RowAt&) const = default;
  };

  void gather_columns();
  std::vector<RowAt> rows_by_order();
  void study_order(std::span<const RowAt> rows);
  void find_address_columns(const std::vector<std::string>& recipient);
  void find_order_columns(File& file) const;
  void find_donors(const std::vector<RowAt>& rows);
  // Fills the empty cells of the order's columns. Returns whether the row had anything to give.
  bool take_order_fields(RowAt row, Cells& cells) const;
  [[nodiscard]] std::uint32_t file_of(std::uint32_t row) const;

  const Table& orders_;
  const std::size_t item_key_ = orders_.index("item");
  std::vector<File> files_;
  std::vector<std::uint32_t> file_of_part_;
  std::vector<std::string> headers_;
  std::vector<AddressColumn> address_columns_;
  std::vector<std::size_t> id_columns_;
  std::vector<RowAt> donors_;  // sorted: the rows that between them hold all the fields of each order
};

}  // namespace domsolve
