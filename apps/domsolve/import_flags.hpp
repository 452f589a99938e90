// The flags that name a shop's files and say how to read them. `dispatch` takes them all, as `import` does.
#pragma once

#include "domsolve/import/import.hpp"
#include "shared_flags.hpp"
#include "table_files.hpp"

namespace domsolve::cli {

struct ImportFlags {
  ImportRequest request;
  std::vector<std::string> layout_paths;
  bool fill_down = false;
  ReadFlags read;
};

void add_import_flags(Command& command, ImportFlags& flags);

// Of all the files named.
std::vector<std::string> input_paths(const ImportFlags& flags);
// The request with its layouts read and its files open. Throws ImportError.
ImportRequest open_request(const ImportFlags& flags, OpenFiles& files);

}  // namespace domsolve::cli
