// The columns that each kind of file may have, and the headers that people give them.
#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string_view>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/import/cells/units.hpp"

namespace domsolve {

enum class CellKind : std::uint8_t {
  id,
  word,
  boolean,
  list,
  label,    // text that may never be used, so that nothing about it is an error
  address,  // a label too, whose header may say whose address it is
  date,
  days,  // a number, or a date to count up to
  number,
  money,
  coordinate,
};

// Why a column is looked for. Exports are full of columns such as "Tags", which must not change an import that has no
// use for them. Whatever the need, a column is read if its header is the key to the letter or --column names it.
enum class Need : std::uint8_t {
  always,
  services,      // there is a tariff
  rules,         // there are rules
  calendar,      // --today or --horizon is given
  closings,      // that, or there is a table of services, which may count working days
  ages,          // --oldest-first or --past is given
  past,          // --past is given
  own_quantity,  // --column does not name the quantity, which might then be net of this column already
  never,         // only --column or a layout can name it
};

class Needs {
 public:
  void set(Need need, bool holds) { bits_[static_cast<std::size_t>(need)] = holds; }
  [[nodiscard]] bool has(Need need) const { return need == Need::always || bits_[static_cast<std::size_t>(need)]; }

 private:
  std::bitset<16> bits_;
};

struct Column {
  std::string_view name;  // as in --column
  Record record = Record::batch;
  Key key = Key::none;  // none for a column that only serves to work out others
  CellKind kind = CellKind::id;
  bool required = false;
  // Separated by spaces, and spelled as header_word spells them. A vague one gives way to any other.
  std::string_view synonyms;
  std::string_view vague_synonyms;
  Measure measure = Measure::none;
  std::string_view stems;  // of headers that go on to name a unit
  Need need = Need::always;
  Need vague_need = Need::always;

  [[nodiscard]] bool numeric() const { return kind >= CellKind::days; }
  [[nodiscard]] bool lenient() const { return kind == CellKind::label || kind == CellKind::address; }
};

// In the order in which they are read, since later ones refer to earlier ones.
enum class TableKind : std::uint8_t {
  stores,
  rates,
  services,
  tariff,
  zones,
  cartons,
  size_rules,
  caps,
  methods,
  rules,
  kits,
  items,
  inventory,
  orders,
  sales,
  lanes,
  postcodes,
};
inline constexpr std::size_t kTableCount = 17;

struct Sheet {
  TableKind kind = TableKind::stores;
  std::string_view name;  // as in the flags
  Record record = Record::batch;
  std::span<const Column> columns;  // a table of things with ids has those first
  std::string_view page_names;      // what a workbook may call it, like synonyms
  bool uses_every_column = false;   // a column that is passed over may be a condition, and gets a warning

  // Null if there is none.
  [[nodiscard]] const Column* find(std::string_view column) const;
  // Of a column that the code knows to be there.
  [[nodiscard]] std::size_t index(std::string_view column) const;
  // Throws InputError, which starts with `place` and lists the keys.
  void require_key(std::string_view column, const std::string& place) const;
};

const Sheet& sheet_of(TableKind kind);
std::span<const Sheet> all_sheets();

// How surely a header means a column.
enum class Match : std::uint8_t {
  none,
  vague,
  converted,
  synonym,
  exact,
  preferred,
  by_layout,
  by_flag,
  by_flag_exactly
};
// `word` is the header's header_word.
Match match_header(const Column& column, std::string_view header, std::string_view word, const Needs& needs);
// How many of the batch's own units the unit that the header states is.
std::optional<double> stated_unit(const Column& column, std::string_view header);

}  // namespace domsolve
