#include <algorithm>
#include <cmath>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/import/postcodes/locator.hpp"
#include "domsolve/quote/quote.hpp"
#include "domsolve/util/text.hpp"
#include "inputs.hpp"
#include "log.hpp"
#include "table_files.hpp"

namespace domsolve::cli {
namespace {

constexpr double kMostQuoted = 1e9;  // units, kg or cm

struct QuoteFlags {
  std::string batch;
  QuoteRequest request;
  std::vector<std::string> items;
  std::vector<SourceFile> postcodes;
  std::string output;
  bool json = false;
  ReadFlags read;
};

// An id that merely looks like ID=QTY is taken as it is.
QuoteRequest::Goods parse_goods(const Batch& batch, const std::string& text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos || std::ranges::count(batch.items, text, &Item::id) > 0) return {text};
  const double units = parse_number(trim(std::string_view(text).substr(equals + 1))).value_or(0);
  if (units < to_units(1) || units > kMostQuoted) {
    throw InputError("--item " + in_quotes(text) + ": the quantity must be a number from 0.001 to 1000000000");
  }
  return {text.substr(0, equals), std::llround(units * kUnit)};
}

SidesCm parse_sides(const std::string& text) {
  SidesCm sides{};
  std::string_view rest = text;
  for (double& side : sides) {
    const std::size_t end = &side == &sides.back() ? rest.size() : std::min(rest.find_first_of("xX"), rest.size());
    side = parse_number(trim(rest.substr(0, end))).value_or(0);
    if (side <= 0 || side > kMostQuoted)
      throw InputError(in_quotes(text) + " is not three sides in cm, such as 40x30x12.5");
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  std::ranges::sort(sides, std::greater{});
  return sides;
}

bool has_zones_by_distance(const Batch& batch) {
  return std::ranges::any_of(batch.services, [](const Service& service) {
    return std::ranges::any_of(service.zones, [](const ZoneRow& row) { return row.max_km < kInfinity; });
  });
}

std::optional<Place> locate_postcode(const Batch& batch, const Address& to, const QuoteFlags& flags) {
  Findings findings([](const std::string& note) { log_info(note); });
  Locator locator(kZctasPath, findings);
  ReadContext context{.findings = findings, .limits = flags.read.limits};
  for (const Layout& layout : known_layouts()) context.layouts.push_back(&layout);
  OpenFiles files;
  try {
    for (SourceFile file : flags.postcodes) {
      files.open(file);
      findings.attempt([&] { locator.read_table(file, {}, context); });
    }
    findings.refuse_faults();
  } catch (const ImportError& error) {
    report_causes(error);
  }
  for (const Store& store : batch.stores) {
    const Address& address = batch.address(store.address);
    locator.show_store(address.postcode, address.country,
                       store.place ? std::optional(Coordinates{store.place->lat(), store.place->lon()}) : std::nullopt);
  }
  locator.show_order(to.postcode, to.country);
  const Locator::Answer answer = locator.find(to.postcode, to.country, [] { return std::string("--to"); });
  report_warnings(findings.warnings(), flags.read.strict);
  const std::optional<double> lat = parse_number(answer.lat);
  const std::optional<double> lon = parse_number(answer.lon);
  return lat && lon ? std::optional(Place(*lat, *lon)) : std::nullopt;
}

ExitCode run_quote(const QuoteFlags& flags) {
  QuoteRequest request = flags.request;
  if (flags.items.empty() != request.kg.has_value()) throw InputError("give either --item or --kg");
  if (request.size_cm && !request.kg) throw InputError("--size goes with --kg; items have their own sizes");
  request.to.postcode = std::string(trim(request.to.postcode));
  if (request.to.postcode.empty()) throw InputError("--to: the postcode is empty");
  std::vector<std::string> paths{flags.batch};
  for (const SourceFile& file : flags.postcodes) paths.push_back(file.name);
  OutputFile output(flags.output, paths);

  Batch batch = load_batch(flags.batch, flags.read);
  for (const std::string& text : flags.items) request.goods.push_back(parse_goods(batch, text));
  complete_address(batch, request);
  if (!request.place && has_zones_by_distance(batch)) request.place = locate_postcode(batch, request.to, flags);
  const PackageQuote quote = quote_package(std::move(batch), request);
  (flags.json ? write_quote_json : write_quote_text)(output.stream(), quote);
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command quote_command() {
  const auto flags = std::make_shared<QuoteFlags>();
  QuoteRequest& request = flags->request;
  Command command{
      .name = "quote",
      .summary = "Show each service's price for one package, term by term",
      .description =
          "Packs some items as solve would, by each service alone, and lists each parcel's carton, weights, band, fees "
          "and surcharge. With --kg, it prices a parcel that is already packed, as on a carrier's invoice.",
      .examples = {{"What would these cost to send?",
                    "domsolve quote batch.json --from NYC --to 94107 --item mug=2 --item lamp"},
                   {"Check a line of an invoice",
                    "domsolve quote batch.json --from NYC --to 94107 --kg 4.2 --size 50x40x30 --residential"}},
      .run = [flags] { return run_quote(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON");
  command.add_text("--from", "STORE", request.store, "The store that sends it").required = true;
  command.add_text("--to", "POSTCODE", request.to.postcode, "Where it goes").required = true;
  command.add({.names = "--item",
               .value_name = "ID[=QTY]",
               .help = "An item in the package",
               .set = [raw = flags.get()](const std::string& text) { raw->items.push_back(text); },
               .repeatable = true});
  command.add_number("--kg", request.kg, {0, kMostQuoted}, "In place of items, the weight of a packed parcel");
  command.add({.names = "--size",
               .value_name = "LxWxH",
               .help = "With --kg, its outer sides in cm",
               .set = [&request](const std::string& text) { request.size_cm = parse_sides(text); }});
  command.add_switch("--residential", request.residential, "The address is a home");
  command.add_text("--country", "CODE", request.to.country, "Of the address, where zones ask for it");
  command.add_text("--region", "CODE", request.to.region, "Of the address, where zones ask for it");
  command.add_integer("--day", request.day, 0, kLongestHorizon, "The day on which it leaves");
  command.add(
      {.names = "--postcodes",
       .value_name = "FILE",
       .help = "Postcodes with their coordinates, for zones by distance outside the US",
       .set = [raw = flags.get()](
                  const std::string& text) { raw->postcodes.push_back(parse_table_file(text, TableKind::postcodes)); },
       .repeatable = true});
  add_output_flag(command, flags->output, "the quote");
  command.add_switch("--json", flags->json, "Write JSON");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
