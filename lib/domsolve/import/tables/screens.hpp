// The columns that rule rows out: those of --where, of the layout, and those whose meaning is plain in any file.
#pragma once

#include <map>

#include "domsolve/import/tables/header.hpp"

namespace domsolve {

// In rising order of force.
enum class Verdict : std::uint8_t {
  kept,
  done,      // it has shipped, and counts as history
  skipped,   // by a layout's rule: the row is there, but not to ship or ship from
  filtered,  // by --where: the row is as if it were not there
};

class Screens {
 public:
  Screens(const Header& header, const Sheet& sheet, const TableOptions& options, bool keeps_past, CellDecoder& decoder);

  // A row that `continues` an order may leave the order's status blank. One that `is_bare` may leave any of its fields.
  Verdict judge(const CellList& cells, bool continues, bool is_bare);
  [[nodiscard]] bool reads(std::size_t position) const;
  // Such as: where "Status" is "cancelled". Each with its count of rows.
  [[nodiscard]] std::vector<std::pair<std::string, std::uint64_t>> reasons() const;
  // Of values whose meaning is not known, and of rows that are held back.
  void warn(Findings& findings) const;

 private:
  struct Judgement {
    bool rules_out = false;
    bool unknown = false;
    bool done = false;
    bool holds = false;
  };
  struct Screen {
    std::size_t position = 0;
    Verdict verdict = Verdict::skipped;
    std::vector<std::string> skips;
    std::vector<std::string> keeps;
    std::vector<std::string> dones;
    std::vector<std::string> holds;
    bool only_keeps = false;
    bool of_line = false;
    bool is_status = false;

    std::map<std::string, Judgement, std::less<>> judged;  // by the bytes of a cell
    Judgement last;
    std::uint64_t ruled_out = 0;
    std::uint64_t unknown = 0;
    std::uint64_t held = 0;
    std::vector<std::string> ruled_out_values;
    std::vector<std::string> unknown_values;
  };

  Screen& add(std::size_t position, Verdict verdict);
  bool add_rules(std::size_t position, const Layout& layout, bool of_layout);
  Judgement judge_cell(Screen& screen, std::string_view bytes);
  [[nodiscard]] std::string advice_on(const Screen& screen) const;

  const Header& header_;
  const Sheet& sheet_;
  bool keeps_past_;
  CellDecoder& decoder_;
  std::vector<Screen> screens_;
};

// Whether a cell is one of the values of a filter or a layout. Letter case does not matter, nor does it whether words
// are joined by a space, _ or -. "yes" and "no" stand for any boolean, and * for any text.
bool is_one_of(const std::vector<std::string>& values, std::string_view cell);

}  // namespace domsolve
