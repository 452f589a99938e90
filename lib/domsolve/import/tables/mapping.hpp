// Which cells of a file's rows go to which columns of its table, given one row as the header.
#pragma once

#include <string>
#include <vector>

#include "domsolve/import/tables/source.hpp"

namespace domsolve {

struct Field {
  std::size_t column = 0;
  std::vector<std::size_t> positions;  // the first with a value counts
  std::string constant;                // without any: the header of a column of a grid
  Match match = Match::none;
};

// What makes one row of the table. A grid has a pattern for each of its columns of values.
using Pattern = std::vector<Field>;

struct Mapping {
  std::vector<std::string> headers;
  std::vector<std::string> words;  // of the headers
  const Layout* layout = nullptr;
  std::vector<Pattern> patterns;
  std::vector<bool> used;  // by position
  std::vector<bool> ignored;
  std::vector<const Column*> missing;
  std::vector<std::string> clashes;  // where two headers claim one column equally
  int score = 0;

  [[nodiscard]] bool usable() const { return missing.empty() && score > 0; }
  // Of the first pattern. Null if it has none.
  [[nodiscard]] const Field* field(std::size_t column) const;
  // How many different ones the columns of a grid have.
  [[nodiscard]] std::size_t labels() const;
  // Of the header that a user means by this text.
  [[nodiscard]] std::optional<std::size_t> position_of(const std::string& header) const;
};

// Whether a header word is one that a layout names.
bool is_named_in(const Layout::Choices& patterns, std::string_view word);

// Looks for a known layout, unless `layout` is given.
Mapping map_headers(std::vector<std::string> headers, const Sheet& sheet, const TableOptions& options,
                    const ReadContext& context, const Layout* layout = nullptr);

}  // namespace domsolve
