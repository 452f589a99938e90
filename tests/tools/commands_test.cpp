// import, generate, explain, report and diff, run as a user would.
#include <gmock/gmock.h>

#include "support/process.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class Tools : public testing::Test {
 protected:
  Tools() { box.run("cp \"$TESTDATA\"/csv/*.csv ."); }

  // Its standard output. It must succeed.
  std::string run(const std::string& script) {
    const Outcome outcome = box.run("set -eo pipefail; " + script);
    EXPECT_EQ(outcome.exit_code, 0) << script << "\n" << outcome.err;
    return outcome.out;
  }

  // Its message. It must be refused as bad input.
  std::string refused(const std::string& script) {
    const Outcome outcome = box.run(script);
    EXPECT_EQ(outcome.exit_code, 2) << script << "\n" << outcome.err;
    EXPECT_EQ(outcome.out, "");
    return outcome.err;
  }

  void solve_sample() {
    run(import + "--orders orders.csv -o batch.json; domsolve solve batch.json --prices -o plan.json");
  }

  const std::string import =
      "domsolve import --inventory inventory.csv --stores stores.csv --rates rates.csv --items items.csv ";
  Sandbox box;
};

TEST_F(Tools, ImportFeedsSolve) {
  EXPECT_EQ(run(import + "--strict --orders - < orders.csv | domsolve solve --csv plan.csv | jq -c '[.status, "
                         ".metrics.units_shipped]'"),
            "[\"complete\",1207.5]\n");
  EXPECT_THAT(box.read("plan.csv"), HasSubstr("0002,1,café cups,1200,shipped,010,parcel,3,"));
}

TEST_F(Tools, ImportTakesFlagsForOneFileOrAll) {
  box.write("odd.csv", "Nr:Art:Menge\n1:\xf7\xe0\xe9:1,250\n");
  const std::string odd = import + "--orders odd.csv --delimiter orders=: --encoding cp1251 --column orders.order=Nr " +
                          "--column orders.item=Art --column orders.quantity=Menge ";
  EXPECT_THAT(refused(odd), HasSubstr("--decimal orders=comma"));
  EXPECT_EQ(run(odd + "--decimal orders=comma | jq -c '.orders[0].lines[0] | [.item, .quantity]'"), "[\"чай\",1.25]\n");
  EXPECT_THAT(refused(odd + "--decimal order=comma"), HasSubstr("--decimal"));
  EXPECT_THAT(refused(odd + "--column item=Art"), HasSubstr("orders.item=StockCode"));
}

TEST_F(Tools, AFailedImportLeavesItsOutputAndInputsAlone) {
  box.write("batch.json", "earlier");
  box.write("returns.csv", "order,item,quantity\n1,kettle,-1\n");
  EXPECT_THAT(refused(import + "--orders returns.csv --strict -o batch.json"), HasSubstr("returns.csv, row 2"));
  EXPECT_THAT(refused(import + "--orders missing.csv -o batch.json"), HasSubstr("missing.csv"));
  EXPECT_EQ(box.read("batch.json"), "earlier");
  refused(import + "--orders orders.csv -o rates.csv");
  EXPECT_THAT(box.read("rates.csv"), StartsWith("method,"));
}

TEST_F(Tools, GenerateMakesABatchThatShipsInFull) {
  const std::string generate = "domsolve generate --orders 40 --stores 5 --items 30 --rules ";
  EXPECT_EQ(run(generate + "| jq -c '[.orders, .stores, .items | length]'"), "[40,5,30]\n");
  EXPECT_EQ(run(generate + "--threads 1"), run(generate));
  EXPECT_EQ(run(generate + "| domsolve solve --strict | jq -r .status"), "complete\n");
  EXPECT_THAT(refused("domsolve generate --stores 0"), HasSubstr("--stores"));
}

TEST_F(Tools, ExplainWritesTextOrJson) {
  solve_sample();
  const std::string explain = "domsolve explain batch.json plan.json --order ";
  EXPECT_THAT(run(explain + "0002"),
              AllOf(StartsWith("Order 0002 ships in full, in 2 packages"), HasSubstr("It is closed")));
  EXPECT_EQ(run(explain + "0002 --json | jq -c '.shipments[1] | [.store, (.passed_over[] | select(.store == "
                          "\"Hamburg\") | .why_not[0].rule)]'"),
            "[\"München\",\"enabled\"]\n");
  EXPECT_THAT(refused(explain + "2"), HasSubstr("no order \"2\""));
}

TEST_F(Tools, ExplainKnowsParcelsDaysAndRules) {
  run("cp \"$TESTDATA\"/carriers.json batch.json; domsolve solve batch.json --strict -o plan.json");
  const auto explained = [this](const std::string& order, const std::string& filter) {
    return run("domsolve explain batch.json plan.json --json --order " + order + " | jq -c '.shipments[0] | " + filter +
               "'");
  };
  EXPECT_EQ(explained("B-201", "[.day, (.why_not_sooner[0] | .cause, .first_day, .last_day), .penalties]"),
            R"([2,"arrives_later",0,1,[{"rule":"wait_penalty","penalty":0.5}]])"
            "\n");
  EXPECT_EQ(explained("B-202", ".passed_over[] | select(.store == \"Chicago\") | .why_not[-1].penalties[0].name"),
            "\"gifts are wrapped in warehouses\"\n");
  EXPECT_EQ(
      explained("B-204", ".parcels[0] | [.service, .kg, .weight_kg, .band.max_kg, .passed_over[].why_not[0].cause]"),
      R"(["ground",7.2,1.8,10,"costs_no_less","rule"])"
      "\n");
}

TEST_F(Tools, TheSummaryLeadsWithTheSaving) {
  const std::string solve = "domsolve solve \"$TESTDATA\"/carriers.json -o plan.json 2>&1 ";
  EXPECT_THAT(run(solve), AllOf(HasSubstr("against today's routing, which costs 101.00, and ships 1 more unit"),
                                HasSubstr("(8 parcels); cost 99.00, penalty 0.50, objective 99.50"),
                                HasSubstr("2 invalid assignments: 1 oversold")));
  EXPECT_EQ(
      run(solve + "--log-format json | jq -sc 'add | [.lines_assigned, .invalid_assignments, .parcels, .objective]'"),
      "[8,2,8,99.5]\n");
  EXPECT_THAT(run("domsolve generate --orders 50 --stores 5 | domsolve solve --effort 0.1 2>&1 >/dev/null"),
              testing::ContainsRegex("saves [0-9.]+ .* against routing order by order"));
}

TEST_F(Tools, TheSummaryNamesTheFlagThatWouldShipALine) {
  box.write("batch.json", R"({"stores": [{"id": "A"}, {"id": "B"}], "rates": [{}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 1}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 2}]}]})");
  EXPECT_THAT(box.run("domsolve solve batch.json").err, HasSubstr("needs_split: 1 line could ship with --split units"));
  run("domsolve solve batch.json --split units");
}

TEST_F(Tools, ExplainAndReportRefuseThePlanOfAnotherBatch) {
  solve_sample();
  EXPECT_THAT(refused("domsolve explain \"$TESTDATA\"/shortage.json plan.json --order 1"),
              HasSubstr("not a valid plan"));
  EXPECT_THAT(refused("domsolve report \"$TESTDATA\"/shortage.json plan.json"), HasSubstr("not a valid plan"));
}

TEST_F(Tools, ReportWritesOnePage) {
  solve_sample();
  run("domsolve report batch.json plan.json -o page.html");
  EXPECT_THAT(box.read("page.html"), AllOf(StartsWith("<!DOCTYPE html>"), HasSubstr("espresso machine")));
}

TEST_F(Tools, ReportTakesAHeadingAndRefusesWhatIsNoDateOrCurrency) {
  solve_sample();
  const std::string report = "domsolve report batch.json plan.json ";
  EXPECT_THAT(run(report + "--title 'R&D <b>' --date 2028-02-29 --currency EUR --pounds"),
              AllOf(HasSubstr("<title>R&#38;D &#60;b&#62;</title>"), HasSubstr("2028-02-29"), HasSubstr("EUR")));
  EXPECT_THAT(refused(report + "--date 2027-02-29"), HasSubstr("--date"));
  EXPECT_THAT(refused(report + "--date 21/12/2026"), HasSubstr("--date"));
  EXPECT_THAT(refused(report + "--currency 1.08"), HasSubstr("--currency"));
}

TEST_F(Tools, DiffWarnsOfACostOutOfProportionAndFailsItWhereAsked) {
  solve_sample();
  run("jq '.metrics |= (.fill += 1 | .units_shipped += 1 | .cost *= 200)' plan.json > dear.json");
  const Outcome lenient = box.run("domsolve diff plan.json dear.json");
  EXPECT_EQ(lenient.exit_code, 0);
  EXPECT_THAT(lenient.err, AllOf(HasSubstr("warning: dear.json"), HasSubstr("--proportional")));
  EXPECT_EQ(box.run("domsolve diff plan.json dear.json --proportional").exit_code, 4);
}

TEST_F(Tools, DiffExitsWithFourOnARegression) {
  solve_sample();
  EXPECT_THAT(run("domsolve diff plan.json plan.json"), HasSubstr("0 of 4 orders changed"));
  run("jq '.orders[0].excluded_stores = [\"Köln\"]' batch.json | domsolve solve --allow-shortage -o worse.json");
  const Outcome worse = box.run("domsolve diff plan.json worse.json --json -o diff.json");
  EXPECT_EQ(worse.exit_code, 4);
  EXPECT_EQ(run("jq -c '[.regression, .metrics.fill.change, .orders[0].order, .orders[0].change]' diff.json"),
            "[true,-2,\"0001\",\"ships_less\"]\n");
  run("domsolve diff plan.json worse.json --tolerance 0.1");
  EXPECT_THAT(refused("domsolve diff plan.json batch.json"), HasSubstr("batch.json"));
}

}  // namespace
}  // namespace domsolve
