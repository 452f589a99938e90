// The files that shops, ERP systems, carriers and people write, to a batch. docs/import.md has the rules.
//
//   rows/       bytes to rows of cells         tables/     rows to columns with a meaning, and plain values
//   cells/      numbers, units, dates, words   records/    what each kind of table needs done, and then the batch
//   layouts/    known exports, as data         postcodes/  postcodes to coordinates
#pragma once

#include <array>

#include "domsolve/import/postcodes/locator.hpp"
#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

struct TableRequest {
  std::vector<SourceFile> files;
  TableOptions options;
};

struct ImportRequest {
  TableRequest& operator[](TableKind kind) { return tables[static_cast<std::size_t>(kind)]; }
  const TableRequest& operator[](TableKind kind) const { return tables[static_cast<std::size_t>(kind)]; }

  std::array<TableRequest, kTableCount> tables;
  std::vector<Layout> layouts;  // the user's own
  bool known_layouts = true;
  std::optional<Date> today;  // by default, the local date
  std::optional<int> horizon_days;
  std::optional<TimeZone> time_zone;
  bool oldest_first = false;
  bool past = false;
  std::string zctas_path = kZctasPath;
  ReadLimits limits;
  OnNote on_note;
  OnNote on_account;  // takes a line for each file, once the batch is made
};

// Throws ImportError, with the file, row and column of each fault. Warnings are in Batch::warnings.
Batch import_batch(const ImportRequest& request);

// The tables from which import_batch would build, with the rows of their files. Any table may be left out of the
// request. A row of the orders is a line of the batch. Throws ImportError, and gives no warnings.
Tables import_tables(const ImportRequest& request);

}  // namespace domsolve
