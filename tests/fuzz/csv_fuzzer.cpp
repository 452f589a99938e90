// The input is the files of one import, with a line "=====" between them: orders, inventory, stores, rates, items.
#include <array>

#include "domsolve/import/csv_import.hpp"
#include "fuzzing.hpp"

void fuzz(const std::string& input) {
  using namespace domsolve;
  constexpr std::string_view kDivider = "=====\n";
  CsvFiles files;
  files.on_read = require_printable;
  const std::array all{&files.orders, &files.inventory, &files.stores, &files.rates, &files.items};
  std::array<std::istringstream, 5> streams;
  std::size_t start = 0;
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (all[index] == &files.items && start == input.size()) break;
    const std::size_t end = std::min(input.find(kDivider, start), input.size());
    streams[index].str(input.substr(start, end - start));
    all[index]->input = &streams[index];
    all[index]->name = "file" + std::to_string(index);
    start = std::min(end + kDivider.size(), input.size());
  }
  if (const auto batch = unless_refused([&] { return import_csv(files); })) require_sound(*batch);
}
