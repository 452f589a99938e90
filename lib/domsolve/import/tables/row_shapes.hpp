// Notices rows of text whose cells are not under their headers.
#pragma once

#include "domsolve/import/tables/header.hpp"

namespace domsolve {

class RowShapes {
 public:
  RowShapes(const Header& header, Findings& findings);

  void check(std::uint32_t number, const CellList& cells);
  // A row that reaches further than the others can be judged only beside them.
  void finish();

 private:
  struct LongRow {
    std::uint32_t number = 0;
    CellList cells;
  };

  [[nodiscard]] std::string place(std::uint32_t number) const;
  [[nodiscard]] std::string counts(std::uint32_t number, const CellList& cells) const;
  [[nodiscard]] std::string remedy() const;
  void look_for_swallowed_rows(std::uint32_t number, const CellList& cells);
  void learn_from(const CellList& cells);
  void judge(const LongRow& row);

  const Header& header_;
  Findings& findings_;
  CellFaults faults_;
  std::size_t width_;
  std::size_t named_width_;  // without the empty headers at the end
  std::size_t used_width_ = 0;
  std::size_t first_width_ = 0;
  std::uint64_t plain_rows_ = 0;
  std::vector<bool> has_numbers_, has_text_;  // by position, in the first plain rows
  std::vector<LongRow> long_rows_;
  std::size_t long_bytes_ = 0;
};

// Whether all cells from that position on are.
bool blank_from(const CellList& cells, std::size_t first);

}  // namespace domsolve
