// The sheets of an .xlsx workbook as rows of text.
#pragma once

#include <string>
#include <vector>

#include "domsolve/files/zip_archive.hpp"
#include "domsolve/import/rows/cell_list.hpp"
#include "domsolve/import/rows/number_formats.hpp"

namespace domsolve {

// A number is plain, with a point, unless its format makes it a date (2026-12-21), a percentage (16%) or a code
// (02139). A formula gives the value that was saved with it. Every member throws InputError.
class Workbook {
 public:
  struct Page {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  [[nodiscard]] static bool is_in(ZipArchive& archive);
  explicit Workbook(ZipArchive& archive);

  // Its sheets, of which there is at least one.
  [[nodiscard]] const std::vector<Page>& pages() const { return pages_; }
  // Stops soon after `most_rows` that are not empty. `marks` is set before each.
  void read(const Page& page, std::size_t most_rows, RowMarks& marks, const OnRow& on_row);

 private:
  class PageReader;

  ZipArchive& archive_;
  std::vector<Page> pages_;
  CellList shared_strings_;
  std::vector<NumberFormat> formats_;  // by style
  bool from_1904_ = false;
  bool awaits_calculation_ = false;
};

}  // namespace domsolve
