// How one system's export is to be read, as a layout file states it. docs/layouts.md has the format.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

// Headers here are patterns for `fits`, spelled as header_word spells them. {n} stands for 1, 2, 3 and so on.
struct Layout {
  using Choices = std::vector<std::string>;
  struct RowRule {
    Choices headers;
    Choices values;
  };

  std::string name;
  std::string place;  // of its heading, for messages
  std::string table;
  std::vector<Choices> needs;              // a file of this layout has one of each
  Choices header;                          // of a file that has no header row
  std::map<std::string, Choices> columns;  // by key; the first with a value in the row counts
  std::map<std::string, std::string> units;
  std::map<std::string, Choices> blanks;  // by key: what stands for no value
  std::vector<RowRule> skips;
  std::vector<RowRule> keeps;
  std::vector<RowRule> dones;  // have shipped
  std::vector<RowRule> holds;  // are left out with a warning
  Choices ignored;
  bool fill_down = false;
  bool quotes = true;
  bool stores_across = false;
  bool net_of_orders = false;
  bool one_row_each = false;
  bool footer = false;
  std::string store_prefix;
  std::string warning;
  std::string refusal;

  // Such as "Shopify".
  [[nodiscard]] std::string_view system() const { return std::string_view(name).substr(0, name.find(' ')); }
};

// Throws InputError with the file and the line.
std::vector<Layout> parse_layouts(std::string_view text, const std::string& file);

// Those of the systems and publishers that are recognised.
const std::vector<Layout>& known_layouts();
// For each table, the rules on rows that hold in any file.
const std::vector<Layout>& general_layouts();

}  // namespace domsolve
