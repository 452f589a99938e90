#pragma once

#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// One table of each kind. One that no file was given for has no rows.
class Tables {
 public:
  Tables() {
    for (const Sheet& sheet : all_sheets()) tables_.emplace_back(sheet);
  }
  Table& operator[](TableKind kind) { return tables_[static_cast<std::size_t>(kind)]; }
  const Table& operator[](TableKind kind) const { return tables_[static_cast<std::size_t>(kind)]; }

 private:
  std::vector<Table> tables_;
};

}  // namespace domsolve
