// The input is the files of one import, with a line "=====" between them, in the order of kTables, and then a layout.
// An empty one is not given. One that starts with "<row" is put into a workbook, since hardly any change to a zip
// archive gets past its checksums.
#include <array>

#include "../support/zip_file.hpp"
#include "domsolve/import/import.hpp"
#include "fuzzing.hpp"

void fuzz(const std::string& input) {
  using namespace domsolve;
  using enum TableKind;
  constexpr std::string_view kDivider = "=====\n";
  constexpr std::array kTables{orders, inventory, stores,  rates, items,   tariff,     zones, services, lanes,
                               rules,  postcodes, methods, kits,  cartons, size_rules, caps,  sales};
  static_assert(kTables.size() == kTableCount);
  constexpr Date kToday = 20808;  // 2026-12-21
  ImportRequest request{
      .today = kToday, .zctas_path = "", .on_note = require_printable, .on_account = require_printable};
  if (input.find("ETA") != std::string::npos) request.horizon_days = 3;
  std::array<std::istringstream, kTables.size()> streams;
  std::size_t start = 0;
  for (std::size_t index = 0; index < kTables.size(); ++index) {
    const std::size_t end = std::min(input.find(kDivider, start), input.size());
    const std::string text = input.substr(start, end - start);
    start = std::min(end + kDivider.size(), input.size());
    if (text.empty()) continue;
    streams[index].str(text.starts_with("<row") ? zip_of(workbook_parts(text)) : text);
    request[kTables[index]].files.push_back({&streams[index], "file" + std::to_string(index)});
  }
  request.oldest_first = input.find("Order Date") != std::string::npos;
  request.past = !request[sales].files.empty();
  const auto batch = unless_refused([&] {
    if (start < input.size()) request.layouts = parse_layouts(input.substr(start), "layout");
    return import_batch(request);
  });
  if (batch) require_sound(*batch);
}
