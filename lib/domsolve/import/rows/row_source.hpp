// A file of any kind that holds a table: text or a workbook, plain, gzipped or alone in a zip archive.
#pragma once

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/import/rows/cell_list.hpp"

namespace domsolve {

inline constexpr std::size_t kMostRowsAbove = 50;  // the header, not counting empty ones

// One way to cut a file into rows: text by some delimiter, or some sheet of a workbook.
struct RowCut {
  char delimiter = 0;  // none in a workbook
  std::string sheet;
};

// What the header has told of the rows below it.
struct RowForm {
  std::size_t width = 0;
  bool quoted = true;
  // Called before a row in which a quote was left open and is taken as part of its cell.
  std::function<void()> on_stray_quote;
  RowMarks* marks = nullptr;  // set before each row of a workbook
};

// Errors are InputErrors or IoErrors that name the file.
class RowSource {
 public:
  virtual ~RowSource() = default;

  // Those worth trying, of which there is at least one.
  [[nodiscard]] virtual std::vector<RowCut> cuts() const = 0;
  // Whether the text shows itself to be Unicode, whatever encoding was given for all files.
  [[nodiscard]] virtual bool is_unicode() const = 0;
  [[nodiscard]] virtual bool starts_quoted() const { return false; }
  // The first kMostRowsAbove rows at least, if they are not very long.
  virtual void read_start(const RowCut& cut, const OnRow& on_row) = 0;
  // Every row. Call it once.
  virtual void read_all(const RowCut& cut, const RowForm& form, const OnRow& on_row) = 0;
};

// `name` must be printable. A delimiter or a sheet, if given, is the only cut.
std::unique_ptr<RowSource> open_rows(std::istream& input, const std::string& name, std::optional<char> delimiter,
                                     const std::string& sheet, const ReadLimits& limits);

}  // namespace domsolve
