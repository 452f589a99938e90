// The sheets of an .xlsx workbook as rows of text.
#pragma once

#include <string>
#include <vector>

#include "domsolve/files/zip_archive.hpp"
#include "domsolve/import/rows/cell_list.hpp"

namespace domsolve {

// A number is plain, with a point, unless its format makes it a date (2026-12-21) or pads it with zeros (02139).
// A formula gives the value that was saved with it. Every member throws InputError.
class Workbook {
 public:
  struct Page {
    std::string name;
    std::string part;
    bool hidden = false;
  };
  struct NumberFormat {
    bool is_date = false;
    std::size_t digits = 0;  // at least
  };

  [[nodiscard]] static bool is_in(const ZipArchive& archive);
  explicit Workbook(ZipArchive& archive);

  // Its sheets, of which there is at least one.
  [[nodiscard]] const std::vector<Page>& pages() const { return pages_; }
  // Stops soon after `most_rows` that are not empty.
  void read(const Page& page, std::size_t most_rows, const OnRow& on_row);

 private:
  class PageReader;

  ZipArchive& archive_;
  std::vector<Page> pages_;
  CellList shared_strings_;
  std::vector<NumberFormat> formats_;  // by style
  bool from_1904_ = false;
};

}  // namespace domsolve
