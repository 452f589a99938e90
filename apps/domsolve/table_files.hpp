// The tables that `import` and `prepare` read, as the command line names them.
#pragma once

#include <list>
#include <string>

#include "domsolve/files/input_file.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve::cli {

// [SERVICE[@STORE]=]FILE[#SHEET], where the table takes those. A file whose name merely looks so is taken as it is.
SourceFile parse_table_file(const std::string& text, TableKind kind);

// Keeps the files open for as long as it lasts.
class OpenFiles {
 public:
  void open(SourceFile& file);

 private:
  std::list<InputFile> inputs_;
};

// Logs all causes but the last, and throws that one.
[[noreturn]] void report_causes(const ImportError& error);

}  // namespace domsolve::cli
