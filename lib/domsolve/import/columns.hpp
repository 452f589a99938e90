// The columns that each kind of file may have, and the headers that people give them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "domsolve/builder/batch_keys.hpp"

namespace domsolve {

enum class CellKind : std::uint8_t { id, word, boolean, store_list, number, money, coordinate };

struct Column {
  std::string_view name;  // as in --column
  Record record = Record::batch;
  Key key = Key::none;
  CellKind kind = CellKind::id;
  bool required = false;
  // Separated by spaces, and spelled as header_word spells them. A vague one gives way to any other.
  std::string_view synonyms;
  std::string_view vague_synonyms;

  [[nodiscard]] bool numeric() const { return kind >= CellKind::number; }
};

struct Sheet {
  std::string_view name;  // as in the flags
  Record record = Record::batch;
  std::span<const Column> columns;
};

// Of the file with one row for each store, inventory row, item, rate or (Record::line) order line.
const Sheet& sheet_of(Record record);

// In lower case and without spaces or punctuation: "Order No." is "orderno".
std::string header_word(std::string_view header);

// How surely a header means a column, from 0 (not at all) to kExactMatch.
inline constexpr int kExactMatch = 3;
int match_header(const Column& column, std::string_view header);

}  // namespace domsolve
