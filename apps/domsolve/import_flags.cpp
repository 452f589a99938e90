#include "import_flags.hpp"

#include <algorithm>

#include "domsolve/files/text_decoder.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

TableOptions& options_of(ImportRequest& request, const std::string& table) {
  std::vector<std::string> names;
  for (const Sheet& sheet : all_sheets()) names.emplace_back(sheet.name);
  return request.tables[parse_choice(table == "size_rules" ? "size-rules" : table, names)].options;
}

// For a flag that takes VALUE for all tables, or TABLE=VALUE for one.
Flag table_flag(const std::string& name, const std::string& value_name, const std::string& help, ImportRequest& request,
                void (*set)(TableOptions&, const std::string&)) {
  const auto set_tables = [&request, set](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals != std::string::npos) return set(options_of(request, text.substr(0, equals)), text.substr(equals + 1));
    for (TableRequest& table : request.tables) set(table.options, text);
  };
  return {.names = name, .value_name = "[TABLE=]" + value_name, .help = help, .set = set_tables, .repeatable = true};
}

// For a flag that takes TABLE.NAME=VALUE.
Flag column_flag(const std::string& name, const std::string& value_name, const std::string& help,
                 const std::string& example, ImportRequest& request,
                 void (*set)(TableOptions&, const std::string&, const std::string&)) {
  const auto set_column = [&request, set, example](const std::string& text) {
    const std::size_t dot = text.find('.');
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || dot > equals) throw InputError(in_quotes(text) + " is not like " + example);
    set(options_of(request, text.substr(0, dot)), text.substr(dot + 1, equals - dot - 1), text.substr(equals + 1));
  };
  return {.names = name,
          .value_name = value_name,
          .help = help + ", as in " + example,
          .set = set_column,
          .repeatable = true};
}

void set_decimal(TableOptions& options, const std::string& text) {
  const std::string word = text == "." ? "point" : text == "," ? "comma" : text;
  options.decimal = static_cast<DecimalMark>(parse_choice(word, {"point", "comma"}));
}

void set_delimiter(TableOptions& options, const std::string& text) {
  const bool is_sign = text.size() == 1 && text.find_first_of("\"\r\n") == std::string::npos && text[0] != 0;
  options.delimiter = is_sign ? text[0] : ",;\t"[parse_choice(text, {"comma", "semicolon", "tab"})];
}

void add_filter(TableOptions& options, const std::string& header, const std::string& values) {
  const bool keeps = !header.ends_with('!');
  const std::vector<std::string_view> listed = split(values, '|');
  options.filters.push_back(
      {std::string(trim(header.substr(0, header.size() - (keeps ? 0 : 1)))), {listed.begin(), listed.end()}, keeps});
}

void add_ignored(ImportRequest& request, const std::string& text) {
  const std::size_t dot = text.find('.');
  if (dot == std::string::npos) throw InputError(in_quotes(text) + " is not like orders.Status");
  options_of(request, text.substr(0, dot)).ignored.push_back(text.substr(dot + 1));
}

Date parse_today(const std::string& text) {
  const WrittenDate date(text);
  if (!date.day_first || iso_date(*date.day_first) != text)
    throw InputError(in_quotes(text) + " is not a date like 2026-12-21");
  return *date.day_first;
}

TimeZone parse_time_zone(const std::string& text) {
  const TimeZone zone{utc_offset_named(text)};
  if (!zone.utc_offset && text != "local")
    throw InputError(in_quotes(text) + " is not local, UTC, or an offset like -05:00");
  return zone;
}

void read_layouts(const std::string& path, ImportRequest& request) {
  if (path == "none") {
    request.known_layouts = false;
    return;
  }
  InputFile file(path);
  std::string text;
  try {
    TextDecoder decoder(file.stream(), request.limits);
    for (std::string_view piece = decoder.next(); !piece.empty(); piece = decoder.next()) text += piece;
  } catch (const InputError& error) {
    throw InputError(file.name() + ": " + error.what());
  }
  for (Layout& layout : parse_layouts(text, file.name())) request.layouts.push_back(std::move(layout));
}

void add_file_flags(Command& command, ImportRequest& request) {
  const auto add = [&](TableKind kind, const std::string& value_name, const std::string& help) {
    const auto set = [&request, kind](const std::string& text) {
      if (!text.empty()) request[kind].files.push_back(parse_table_file(text, kind));
    };
    command.add({.names = "--" + std::string(sheet_of(kind).name),
                 .value_name = value_name,
                 .help = help,
                 .set = set,
                 .repeatable = true});
  };
  add(TableKind::orders, "FILE", "A row for each order line (required)");
  add(TableKind::inventory, "FILE", "A row for each store and item, or a column for each store (required)");
  add(TableKind::stores, "FILE", "A row for each store (required)");
  add(TableKind::items, "FILE", "A row for each item, with its weight and size");
  add(TableKind::rates, "FILE", "A row for each rate by distance");
  add(TableKind::tariff, "[SERVICE=]FILE", "A carrier's prices by weight and zone, instead of --rates");
  add(TableKind::zones, "[SERVICE[@STORE]=]FILE", "A carrier's zone chart; with @STORE, for parcels from that store");
  add(TableKind::services, "FILE", "A row for each service, with its surcharge and volumetric weight");
  add(TableKind::methods, "FILE",
      "A row for each of the shop's shipping methods: its services, priority, days or pickup");
  add(TableKind::cartons, "FILE", "A row for each carton, with its sides");
  add(TableKind::size_rules, "FILE", "A row for each of a carrier's fees and limits by size");
  add(TableKind::caps, "FILE", "A row for each limit on a service's parcels of one day");
  add(TableKind::kits, "FILE", "A row for each kit and part");
  add(TableKind::sales, "FILE", "With --past: a till's rows of date, store, item and quantity");
  add(TableKind::lanes, "FILE", "A row for each order and store that may serve it, with its cost");
  add(TableKind::rules, "FILE", "A row for each rule");
  add(TableKind::postcodes, "FILE", "Postcodes with their coordinates, for countries other than the US");
}

void add_meaning_flags(Command& command, ImportFlags& flags) {
  using Text = const std::string&;
  ImportRequest& request = flags.request;
  command.add(column_flag("--column", "TABLE.KEY=HEADER", "Read a key from this column (with no HEADER, from none)",
                          "orders.item=StockCode", request,
                          [](TableOptions& options, Text key, Text header) { options.columns[key] = header; }));
  command.add(column_flag("--where", "TABLE.HEADER=VALUES", "Keep only such rows, or with != all others",
                          "orders.Status=Open|New", request, add_filter));
  command.add(column_flag("--set", "TABLE.KEY=VALUE", "A value for rows that have none", "orders.quantity=1", request,
                          [](TableOptions& options, Text key, Text value) { options.defaults[key] = trim(value); }));
  command.add(column_flag("--unit", "TABLE.KEY=UNIT", "The unit of a column", "items.weight_kg=lb", request,
                          [](TableOptions& options, Text key, Text unit) { options.units[key] = unit; }));
  command.add({.names = "--ignore",
               .value_name = "TABLE.HEADER",
               .help = "Neither use this column nor warn of it",
               .set = [&request](Text text) { add_ignored(request, text); },
               .repeatable = true});
  command.add_switch("--fill-down", flags.fill_down,
                     "A row with no id of an order or a kit belongs to the one above it");
  command.add({.names = "--layout",
               .value_name = "FILE",
               .help = "Your own layouts, tried before the known ones; none turns those off",
               .set = [&flags](Text path) { flags.layout_paths.push_back(path); },
               .repeatable = true});
  command.add({.names = "--today",
               .value_name = "DATE",
               .help = "Day 0, as in 2026-12-21; by default the local date",
               .set = [&request](Text text) { request.today = parse_today(text); }});
  command.add({.names = "--horizon",
               .value_name = "N",
               .help = "Packages may leave up to this many days from today, and use stock that arrives by then",
               .set = [&request](Text text) {
                 request.horizon_days = static_cast<int>(parse_integer(text, 0, kLongestHorizon));
               }});
  command.add({.names = "--time-zone",
               .value_name = "ZONE",
               .help = "The shop's, for times that state their own: local, UTC, or an offset such as -05:00",
               .set = [&request](Text text) { request.time_zone = parse_time_zone(text); }});
  command.add_switch("--past", request.past,
                     "Keep the orders that have shipped too, and give each the day it was placed");
  command.add_switch("--oldest-first", request.oldest_first, "An order's priority is 1 plus its age in days");
}

void add_spelling_flags(Command& command, ImportRequest& request) {
  using Text = const std::string&;
  command.add(table_flag("--sheet", "NAME", "Of a workbook; FILE#NAME does the same for one file", request,
                         [](TableOptions& options, Text name) { options.sheet = name; }));
  command.add(table_flag("--decimal", "MARK", "point or comma: settles a number such as 1,234", request, set_decimal));
  command.add(table_flag("--dates", "ORDER", "dmy or mdy: settles a date such as 01/02/2027", request,
                         [](TableOptions& options, Text order) {
                           options.date_order = static_cast<DateOrder>(parse_choice(order, {"dmy", "mdy"}));
                         }));
  command.add(table_flag("--delimiter", "SIGN", "comma, semicolon, tab or any one character", request, set_delimiter));
  command.add(table_flag("--encoding", "NAME", "Of files that are not Unicode, such as windows-1251 or shift_jis",
                         request, [](TableOptions& options, Text name) { options.encoding = name; }));
}

}  // namespace

void add_import_flags(Command& command, ImportFlags& flags) {
  add_file_flags(command, flags.request);
  add_meaning_flags(command, flags);
  add_spelling_flags(command, flags.request);
  add_read_flags(command, flags.read);
}

std::vector<std::string> input_paths(const ImportFlags& flags) {
  std::vector<std::string> paths = flags.layout_paths;
  for (const TableRequest& table : flags.request.tables) {
    for (const SourceFile& file : table.files) paths.push_back(file.name);
  }
  if (std::ranges::count(paths, "-") > 1) throw InputError("only one file can come from standard input");
  return paths;
}

ImportRequest open_request(const ImportFlags& flags, OpenFiles& files) {
  ImportRequest request = flags.request;
  request.limits = flags.read.limits;
  for (const TableKind kind : {TableKind::orders, TableKind::kits}) request[kind].options.fill_down = flags.fill_down;
  Findings findings(nullptr);
  for (const std::string& path : flags.layout_paths) findings.attempt([&] { read_layouts(path, request); });
  for (TableRequest& table : request.tables) {
    for (SourceFile& file : table.files) findings.attempt([&] { files.open(file); });
  }
  findings.refuse_faults();
  return request;
}

}  // namespace domsolve::cli
