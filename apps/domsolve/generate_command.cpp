#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/generate/generate.hpp"
#include "shared_flags.hpp"

namespace domsolve::cli {
namespace {

struct GenerateFlags {
  GenerateSettings settings;
  std::uint32_t items = 0;  // not given
  std::string output;
};

ExitCode run_generate(const GenerateFlags& flags) {
  OutputFile output(flags.output);
  GenerateSettings settings = flags.settings;
  if (flags.items > 0) settings.items = flags.items;
  write_batch(output.stream(), generate_batch(settings));
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command generate_command() {
  const auto flags = std::make_shared<GenerateFlags>();
  GenerateSettings& settings = flags->settings;
  Command command{
      .name = "generate",
      .summary = "Make up a batch, for a trial or a benchmark",
      .description = "The same flags give the same bytes on every platform.",
      .examples = {{"Try the solver", "domsolve generate --orders 10000 --stores 50 | domsolve solve -o plan.json"},
                   {"Short stock and business rules", "domsolve generate --cover 0.9 --rules -o batch.json"},
                   {"A carrier's tariff, three more days, and today's routing to compare with",
                    "domsolve generate --tariff postcodes --horizon 3 --assigned -o batch.json"}},
      .run = [flags] { return run_generate(*flags); }};
  add_output_flag(command, flags->output, "the batch");
  command.add_integer("--orders", settings.orders, 0, kMostGeneratedLines, "How many orders");
  command.add_integer("--stores", settings.stores, 1, kMostGeneratedStores, "How many stores; a tenth are warehouses");
  command.add_integer("--items", flags->items, 1, kMostGeneratedItems, "How many items").default_text =
      "grows with the orders";
  command.add_number("--lines", settings.mean_lines, {1, kMostMeanLines}, "Mean lines in an order").default_text =
      "2.5 for retail, 25 for wholesale";
  command.add_number("--cover", settings.cover, {0, kMostCover},
                     "About stock / demand; from 1 up, everything can ship");
  command.add_choice("--plant", settings.plant, kSplitNames, "The strictest split that is sure to ship everything");
  command.add_choice("--trade", settings.trade, kTradeNames, "wholesale has long orders and sells by the case");
  command.add_switch("--rules", settings.rules, "Add a rate card, promised days, capacities and other business rules");
  command.add_choice("--tariff", settings.tariff, kTariffNames,
                     "Ship by three carriers' services, with weight bands, and zones by distance or by postcode");
  command.add_integer("--horizon", settings.horizon_days, 0, kLongestHorizon,
                      "Plan over this many days more, with stock on its way and a daily capacity for each shop");
  command.add_switch("--soft-rules", settings.soft_rules, "Add store ranks, tags and rules with penalties");
  command.add_switch("--assigned", settings.assigned, "Give each line the store that a simple order system would");
  command.add_number("--move-penalty", settings.move_penalty, {0, kMostMovePenalty},
                     "For each unit that leaves its assigned store");
  command.add_switch("--soft-limits", settings.soft_limits, "Shops keep their last units, and pay overtime");
  command.add_switch("--kits", settings.kits, "A tenth of the items are packs or bundles of others");
  command.add_switch("--caps", settings.caps, "Carriers take only so many parcels a day; implies a tariff");
  command.add_switch("--cartons", settings.cartons, "Add sizes, cartons and fees for size; implies a tariff");
  command.add_switch("--working-days", settings.working_days, "Carriers rest at the weekend; implies a tariff");
  command
      .add_integer("--nights", settings.nights, 1, kMostGeneratedNights,
                   "A season for replay: --orders on each of so many nights, after twice as many of history")
      .default_text = "one batch";
  command.add_number("--replace", settings.replace, {0, 1},
                     "The same batch a little later, with this share of its orders replaced; 0.02 is 2%");
  add_seed_flag(command, settings.seed);
  return command;
}

}  // namespace domsolve::cli
