#include <algorithm>
#include <list>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/input_file.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/import/csv_import.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"
#include "inputs.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

constexpr std::array<std::string_view, 5> kFileNames{"orders", "inventory", "stores", "rates", "items"};
constexpr std::array kFiles{&CsvFiles::orders, &CsvFiles::inventory, &CsvFiles::stores, &CsvFiles::rates,
                            &CsvFiles::items};

struct ImportFlags {
  std::array<std::string, kFiles.size()> paths;
  CsvFiles files;
  std::string output;
  ReadFlags read;
};

CsvFile& file_named(CsvFiles& files, const std::string& name) {
  return files.*kFiles[parse_choice(name, {kFileNames.begin(), kFileNames.end()})];
}

// For a flag that takes VALUE for all files, or TABLE=VALUE for one.
Flag file_flag(const std::string& name, const std::string& value_name, const std::string& help, CsvFiles& files,
               void (*set)(CsvFile&, const std::string&)) {
  const auto set_files = [&files, set](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals != std::string::npos) return set(file_named(files, text.substr(0, equals)), text.substr(equals + 1));
    for (const auto file : kFiles) set(files.*file, text);
  };
  return {.names = name, .value_name = "[TABLE=]" + value_name, .help = help, .set = set_files, .repeatable = true};
}

void set_decimal(CsvFile& file, const std::string& text) {
  const std::string word = text == "." ? "point" : text == "," ? "comma" : text;
  file.decimal = static_cast<DecimalMark>(parse_choice(word, {"point", "comma"}));
}

void set_delimiter(CsvFile& file, const std::string& text) {
  const bool is_sign = text.size() == 1 && text.find_first_of("\"\r\n") == std::string::npos;
  file.delimiter = is_sign ? text[0] : ",;\t"[parse_choice(text, {"comma", "semicolon", "tab"})];
}

void set_column(CsvFiles& files, const std::string& text) {
  const std::size_t dot = text.find('.');
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || dot > equals)
    throw InputError(in_quotes(text) + " is not like orders.item=StockCode");
  file_named(files, text.substr(0, dot))
      .columns.emplace_back(text.substr(dot + 1, equals - dot - 1), text.substr(equals + 1));
}

// Not a warning, since a night may have such items. But many of them mean that two files spell their ids differently.
void log_unknown_items(const Batch& batch) {
  const auto unknown = [&batch](const Line& line) { return !batch.items[line.item].in_inventory; };
  const auto first = std::ranges::find_if(batch.lines, unknown);
  if (first == batch.lines.end()) return;
  log_info("no inventory row names the item of " +
           counted(static_cast<double>(std::ranges::count_if(batch.lines, unknown)), "line") + ", such as " +
           in_quotes(batch.items[first->item].id));
}

ExitCode run_import(const ImportFlags& flags) {
  if (std::ranges::count(flags.paths, "-") > 1) throw InputError("only one file can come from standard input");
  OutputFile output(flags.output, {flags.paths.begin(), flags.paths.end()});
  CsvFiles files = flags.files;
  std::list<InputFile> inputs;
  for (std::size_t index = 0; index < kFiles.size(); ++index) {
    if (flags.paths[index].empty()) continue;
    InputFile& input = inputs.emplace_back(flags.paths[index]);
    (files.*kFiles[index]).input = &input.stream();
    (files.*kFiles[index]).name = input.name();
  }
  files.on_read = [](const std::string& summary) { log_info(summary); };
  const Batch batch = import_csv(files, flags.read.limits);
  report_warnings(batch.warnings, flags.read.strict);
  log_unknown_items(batch);
  write_batch(output.stream(), batch);
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command import_command() {
  const auto flags = std::make_shared<ImportFlags>();
  Command command{
      .name = "import",
      .summary = "Make a batch from CSV files",
      .description =
          "Columns are the batch's keys, or common synonyms. Encoding, delimiter, header row and decimal mark "
          "are found from each file. TABLE is orders, inventory, stores, rates or items.",
      .examples =
          {{"From an ERP's exports to a plan",
            "domsolve import --orders orders.csv --inventory inventory.csv --stores stores.csv --rates rates.csv "
            "| domsolve solve -o plan.json"}},
      .run = [flags] { return run_import(*flags); }};
  constexpr std::array<const char*, kFiles.size()> kRows{"order line", "store and item", "store", "rate",
                                                         "item, with its weight"};
  for (std::size_t index = 0; index < kFiles.size(); ++index) {
    command
        .add_text("--" + std::string(kFileNames[index]), "FILE", flags->paths[index],
                  std::string("A row for each ") + kRows[index])
        .required = kFiles[index] != &CsvFiles::items;
  }
  add_output_flag(command, flags->output, "the batch");
  CsvFiles& files = flags->files;
  command.add({.names = "--column",
               .value_name = "TABLE.KEY=HEADER",
               .help = "Read a key from this column, as in orders.item=StockCode; with no HEADER, from none",
               .set = [&files](const std::string& text) { set_column(files, text); },
               .repeatable = true});
  command.add(file_flag("--decimal", "MARK", "point or comma: settles a number such as 1,234", files, set_decimal));
  command.add(file_flag("--delimiter", "SIGN", "comma, semicolon, tab or any one character", files, set_delimiter));
  command.add(file_flag("--encoding", "NAME", "Of files that are not Unicode, such as windows-1251 or shift_jis", files,
                        [](CsvFile& file, const std::string& name) { file.encoding = name; }));
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
