#include <algorithm>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"
#include "import_flags.hpp"
#include "inputs.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

// Not a warning, since a night may have such items. But many of them mean that two files spell their ids differently.
void log_unknown_items(const Batch& batch) {
  const auto unknown = [&batch](const Line& line) { return !batch.items[line.item].in_inventory; };
  const auto first = std::ranges::find_if(batch.lines, unknown);
  if (first == batch.lines.end()) return;
  log_info("no inventory row names the item of " +
           counted(static_cast<double>(std::ranges::count_if(batch.lines, unknown)), "line") + ", such as " +
           in_quotes(batch.items[first->item].id));
}

Batch read_files(const ImportFlags& flags, std::vector<std::string>& account) {
  OpenFiles files;
  try {
    ImportRequest request = open_request(flags, files);
    request.on_note = [](const std::string& note) { log_info(note); };
    request.on_account = [&account](const std::string& line) { account.push_back(line); };
    return import_batch(request);
  } catch (const ImportError& error) {
    report_causes(error);
  }
}

ExitCode run_import(const ImportFlags& flags, const std::string& path) {
  OutputFile output(path, input_paths(flags));
  std::vector<std::string> account;
  const Batch batch = read_files(flags, account);
  report_warnings(batch.warnings, flags.read.strict);
  log_unknown_items(batch);
  for (const std::string& line : account) log_info(line);
  write_batch(output.stream(), batch);
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command import_command() {
  const auto flags = std::make_shared<ImportFlags>();
  const auto output = std::make_shared<std::string>();
  Command command{
      .name = "import",
      .summary = "Make a batch from a shop's and a carrier's files",
      .description =
          "Files are CSV, TSV or .xlsx, gzipped or not, and each flag that names one may be repeated. Exports of "
          "Shopify, WooCommerce, Amazon, eBay, Square, Magento, Odoo and ERPNext are recognised. In any other file, "
          "columns are the batch's "
          "keys or common synonyms. TABLE is the name of a file's flag, such as orders.",
      .examples =
          {{"From an ERP's exports to a plan",
            "domsolve import --orders orders.csv --inventory inventory.csv --stores stores.csv --rates rates.csv "
            "| domsolve solve -o plan.json"},
           {"With a carrier's prices, and its zone chart for each store",
            "domsolve import --orders orders.csv --inventory stock.csv --stores stores.csv --items products.csv "
            "--tariff ground=prices.csv --zones ground@East=east.csv --zones ground@West=west.csv -o batch.json"}},
      .run = [flags, output] { return run_import(*flags, *output); }};
  add_output_flag(command, *output, "the batch");
  add_import_flags(command, *flags);
  return command;
}

}  // namespace domsolve::cli
