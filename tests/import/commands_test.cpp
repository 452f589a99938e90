// `import` and `prepare` as a user runs them.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "domsolve/util/text.hpp"
#include "support/process.hpp"

namespace domsolve {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

const fs::path kExports = DOMSOLVE_SOURCE_DIR "/testdata/exports";

std::vector<fs::path> sorted_entries(const fs::path& folder) {
  std::vector<fs::path> entries(fs::directory_iterator{folder}, {});
  std::ranges::sort(entries);
  return entries;
}

std::vector<std::string> export_cases() {
  std::vector<std::string> names;
  for (const fs::path& folder : sorted_entries(kExports)) {
    if (fs::exists(folder / "case.json")) names.push_back(folder.filename());
  }
  return names;
}

// A table that the case does not bring comes from `common`.
std::string import_command(const fs::path& folder, const json& expected) {
  std::string command = "cd '" + folder.string() + "' && domsolve import";
  for (const std::string& flag : expected.value("import", std::vector<std::string>())) command += " '" + flag + "'";
  for (const std::string table : {"orders", "inventory", "stores", "rates", "items"}) {
    if (table == "rates" && command.find("--tariff") != std::string::npos) continue;
    std::string flags;
    for (const fs::path& source : {folder, kExports / "common"}) {
      for (const fs::path& file : flags.empty() ? sorted_entries(source) : std::vector<fs::path>()) {
        if (file.filename().string().starts_with(table)) flags += " --" + table + " '" + file.string() + "'";
      }
    }
    command += flags;
  }
  return command;
}

std::string warnings_in(const std::string& log) {
  std::istringstream lines(log);
  std::string warnings;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("warning")) warnings += fold_case(line);
  }
  return warnings;
}

class Export : public testing::TestWithParam<std::string>, protected Sandbox {};

TEST_P(Export, GivesItsPlanOrItsRefusal) {
  const json expected = json::parse(file_text(kExports / GetParam() / "case.json"));
  const Outcome imported = run(import_command(kExports / GetParam(), expected));
  ASSERT_EQ(imported.exit_code, expected.contains("refuses") ? 2 : 0) << imported.err;
  for (const std::string& word : expected.value("refuses", std::vector<std::string>())) {
    EXPECT_THAT(fold_case(imported.err), HasSubstr(fold_case(word)));
  }
  if (imported.exit_code != 0) return;
  EXPECT_THAT(warnings_in(imported.err), HasSubstr(fold_case(expected.value("warns", ""))));
  if (expected.contains("quiet")) {
    EXPECT_EQ(warnings_in(imported.err), "");
  }
  write("batch.json", imported.out);
  const Outcome solved = run("domsolve solve batch.json --allow-shortage");
  ASSERT_EQ(solved.exit_code, 0) << solved.err;
  const json plan = json::parse(solved.out);
  const double cost = plan["metrics"]["cost"];
  EXPECT_NEAR(cost, expected.value("cost", cost), 0.005);
  if (!expected.contains("ships")) return;
  json ships = json::object();
  for (const json& shipment : plan["shipments"]) {
    for (const json& line : shipment["lines"]) {
      const std::string key =
          shipment.value("order", "") + ' ' + line.value("item", "") + ' ' + shipment.value("store", "");
      ships[key] = ships.value(key, 0.0) + line.value("quantity", 0.0);
    }
  }
  EXPECT_EQ(ships, expected["ships"]);
  EXPECT_EQ(plan["unfulfilled"].size(), expected.value("unfulfilled", 0U));
}

INSTANTIATE_TEST_SUITE_P(Exports, Export, testing::ValuesIn(export_cases()), [](const auto& parameter) {
  std::string name = parameter.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

class Commands : public testing::Test, protected Sandbox {
 protected:
  json prepared(const std::string& batch, const std::string& flags = "") {
    write("batch.json", batch);
    outcome = run("domsolve prepare batch.json " + flags);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return json::parse(outcome.out);
  }

  Outcome outcome;
};

TEST_F(Commands, TheReadmesFirstExampleGoesFromAShopsExportsToAReport) {
  const std::string readme = file_text(DOMSOLVE_SOURCE_DIR "/README.md");
  const std::size_t start = readme.find("```sh\n") + 6;
  outcome = run("set -e; cp -r \"$TESTDATA\" testdata\n" + readme.substr(start, readme.find("```", start) - start));
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("Shopify orders"));
  EXPECT_EQ(warnings_in(outcome.err), "");
  const json plan = json::parse(read("testdata/shop/plan.json"));
  EXPECT_EQ(plan["status"], "complete");
  EXPECT_EQ(plan["shipments"].front()["order"], "#1003") << "the first two have shipped";
  EXPECT_EQ(plan["shipments"].front()["parcels"][0]["service"], "ground");
  EXPECT_THAT(read("testdata/shop/report.html"), HasSubstr("Reno"));
}

TEST_F(Commands, OneWorkbookMayHoldSeveralTables) {
  outcome = run(R"(cd "$TESTDATA/exports/workbook-of-several-sheets"
    domsolve import --orders 'orders.xlsx#last week' --inventory orders.xlsx --stores ../common/stores.csv --rates ../common/rates.csv)");
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  const json batch = json::parse(outcome.out);
  EXPECT_EQ(batch["orders"][0]["lines"][0]["item"], "CAP");
  EXPECT_EQ(batch["inventory"][0]["quantity"], 9);
}

TEST_F(Commands, TheShopsHistoryHasItsOrdersAndItsTill) {
  outcome = run(R"(cd "$TESTDATA/shop"
    domsolve import --orders history.csv --sales sales.csv --past --today 2026-12-21 --inventory stock.csv --strict \
      --items products.csv --stores stores.csv --kits kits.csv --tariff ground.csv --zones zones.csv)");
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  const json orders = json::parse(outcome.out)["orders"];
  EXPECT_EQ(orders.front()["placed"], -32);
  EXPECT_EQ(orders.back()["tags"][0], "walk-in");
  EXPECT_THAT(outcome.err, testing::EndsWith("sales.csv: 52 rows read, 52 used\n"));
}

TEST_F(Commands, ExpressOrdersThatWaitPointToMethods) {
  const std::string import = R"(cd "$TESTDATA/exports/express-goes-first"
    sed 's/Express/air/; s/Free Shipping\|Standard/ground/' orders.csv |
    domsolve import --orders - --inventory inventory.csv --stores stores.csv --items items.csv --tariff prices.csv \
      --services services.csv )";
  outcome = run(import + "| domsolve solve --allow-shortage");
  EXPECT_THAT(warnings_in(outcome.err), testing::AllOf(HasSubstr("1 of 1 orders by \"air\""), HasSubstr("--methods")));
  write("methods.csv", "method,priority\nair,10\n");
  outcome = run("methods=$PWD/methods.csv\n" + import + "--methods \"$methods\" | domsolve solve --allow-shortage");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(warnings_in(outcome.err), "");
}

TEST_F(Commands, ListsWithinAListOfAConfigFileAreItsValues) {
  write("c.toml", "[import]\norders = [['a.csv'], ['b.csv']]\n");
  outcome = run("domsolve import --config c.toml");
  EXPECT_THAT(outcome.err,
              testing::AllOf(HasSubstr("cannot open a.csv"), HasSubstr("cannot open b.csv"), Not(HasSubstr("INI"))));
  write("c.toml", "[import]\norders = ['a.csv', {file = 'b.csv'}]\n");
  outcome = run("domsolve import --config c.toml");
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("line 2: a flag takes"), Not(HasSubstr("INI"))));
}

TEST_F(Commands, EachFaultHasALineOfItsOwn) {
  outcome = run("domsolve import --orders a.csv --inventory b.csv -o batch.json");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 2) << outcome.err;
  EXPECT_THAT(files(), testing::IsEmpty());
}

TEST_F(Commands, PrepareLosesNothingAndKeepsTheVersion) {
  const std::string batch =
      R"({"meta": {"orders": [{"lat": 0, "a\n": [1.50, null, true, [], {}], "n": 123456789012345678901234}]},
    "rules": [[{"x": 1}]], "rates": [{"package_cost": "5"}], "inventory": [{"store": "a", "item": "x", "quantity": -1}],
    "stores": [{"id": "A", "postcode": 7114, "lat": null}, {"id": "B", "postcode": "89502", "lat": 39, "lon": -119}],
    "orders": [{"id": 7, "lat": 0, "lon": 0, "postcode": "E14 5AB", "colour": "red", "lines": [{"item": "x", "quantity": 0}]}]})";
  write("places.csv", "country,postcode,lat,lon\nUS,07114,40.5,-74\nGB,E14,51.5,-0.02\n");
  json expected = json::parse(batch);
  expected["stores"][0].update({{"lat", 40.5}, {"lon", -74}});
  expected["orders"][0].update({{"lat", 51.5}, {"lon", -0.02}});
  EXPECT_EQ(prepared(batch, "--postcodes places.csv"), expected);
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("1.50"), HasSubstr("123456789012345678901234")));
  const std::string once = outcome.out;
  prepared(once, "--postcodes places.csv");
  EXPECT_EQ(outcome.out, once);
  EXPECT_NEAR(prepared(batch)["stores"][0]["lat"], 40.7, 0.05);
}

TEST_F(Commands, PrepareAssignsTheLinesThatAreStillThere) {
  const auto batch_of = [](const std::string& stores, const std::string& orders) {
    return R"({"rates": [{"package_cost": 5}], "stores": )" + stores + R"(, "orders": )" + orders + R"(, "inventory": [
      {"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 4},
      {"store": "A", "item": "y", "quantity": 1}, {"store": "C", "item": "z", "quantity": 1}]})";
  };
  write(
      "old.json",
      batch_of(
          R"([{"id": "A"}, {"id": "B"}, {"id": "C"}])",
          R"([{"id": "1", "lines": [{"item": "y", "quantity": 1}, {"item": "x", "quantity": 5}, {"item": "z", "quantity": 1}]}])"));
  ASSERT_EQ(run("domsolve solve old.json --split units -o plan.json").exit_code, 0);
  const std::string stores = R"([{"id": "A"}, {"id": "B"}])";
  const std::string other = R"({"id": "2", "lines": [{"item": "x", "quantity": 1}]})";
  const std::string changed =
      batch_of(stores, "[" + other + R"(, {"id": "1", "tags": ["t"], "lines": [{"item": "y", "quantity": 0},
      {"item": "w", "quantity": 1}, {"item": "z", "quantity": 1}, {"item": "x", "quantity": 3}]}])");
  json expected = json::parse(changed);
  expected["version"] = 2;
  expected["orders"][1]["lines"][3]["assigned_store"] = "B";
  EXPECT_EQ(prepared(changed, "--assign-from plan.json"), expected);
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("no longer has"), HasSubstr("take effect"), HasSubstr("\"tags\"")));
  EXPECT_FALSE(prepared(batch_of(stores, "[" + other + "]"), "--assign-from plan.json").contains("version"));
}

TEST_F(Commands, PrepareRefusesWhatSolveRefuses) {
  write("batch.json", R"({"stores": [{"id": "A", "lat": 99, "lon": 0}], "inventory": [], "orders": []})");
  outcome = run("domsolve prepare batch.json -o out.json");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("batch.json: stores[0].lat"));
  EXPECT_THAT(files(), Not(testing::Contains("out.json")));
}

}  // namespace
}  // namespace domsolve
