// A file to import, and what the user has said about it.
#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/import/cells/dates.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/layouts/layout.hpp"
#include "domsolve/import/tables/columns.hpp"
#include "domsolve/import/tables/findings.hpp"

namespace domsolve {

// --where
struct RowFilter {
  std::string header;
  std::vector<std::string> values;
  bool keeps = true;  // rows with one of the values; otherwise all the others
};

// For all files of one table. What is not set is found from each file.
struct TableOptions {
  std::map<std::string, std::string> columns;   // by key: its header, or "" for none
  std::map<std::string, std::string> defaults;  // by key: the value for rows that have none
  std::map<std::string, std::string> units;     // by key
  std::vector<RowFilter> filters;
  std::vector<std::string> ignored;  // headers
  std::optional<char> delimiter;
  std::optional<DecimalMark> decimal;
  std::optional<DateOrder> date_order;
  std::string encoding;  // of text that is not Unicode
  std::string sheet;
  bool fill_down = false;
};

struct SourceFile {
  std::istream* input = nullptr;
  std::string name;     // for messages
  std::string sheet;    // of this workbook, whatever the table's options say
  std::string service;  // that a tariff or a zone chart is for
  std::string store;    // that a zone chart is for
};

class Table;

// What the reading of every file shares.
struct ReadContext {
  Findings& findings;
  ReadLimits limits;
  std::vector<const Layout*> layouts;  // to look for, the user's first
  Needs needs;
  Date today = 0;
  std::vector<std::string> store_ids;    // once they are read
  std::vector<std::string> service_ids;  // likewise
  bool keeps_file_rows = false;
  std::optional<TimeZone> time_zone;  // if the user gives one
  bool today_is_given = false;
  Table* listed_kits = nullptr;  // takes the kits whose parts an export of orders lists
  std::string home_country;      // the code of the stores' country, once they are read and if they name only one
};

}  // namespace domsolve
