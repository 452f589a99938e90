// The scripts of docs/recipes.md, and what the page says of them.
#include <gmock/gmock.h>

#include "support/process.hpp"

namespace domsolve {
namespace {

std::vector<std::string> recipes() {
  const std::string page = file_text(DOMSOLVE_SOURCE_DIR "/docs/recipes.md");
  const std::string opening = "```sh\n";
  std::vector<std::string> scripts;
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at)) {
    at += opening.size();
    scripts.push_back("set -eo pipefail\n" + page.substr(at, page.find("```", at) - at));
  }
  return scripts;
}

void expect_success(Sandbox& box, const std::string& script) {
  const Outcome outcome = box.run(script);
  EXPECT_EQ(outcome.exit_code, 0) << script << "\n" << outcome.err << outcome.out;
}

// In the page's order and in one folder, as a reader would try them.
TEST(Recipes, AllRunAndDoWhatTheySay) {
  Sandbox box;
  expect_success(box, "ln -s \"$TESTDATA\" testdata");
  for (const std::string& script : recipes()) expect_success(box, script);
  for (const char* pair : {"batch.json released/plan.json", "today.json as-today.json", "10h-batch.json 10h.json",
                           "ranked.json ranked-plan.json", "ruled.json ruled-plan.json", "incoming.json week.json",
                           "night/kept.json night/plan.json"}) {
    expect_success(box, std::string("domsolve check --strict ") + pair);
  }
  const auto expect_true = [&box](const std::string& files, const std::string& claim) {
    expect_success(box, "jq -e --slurp '" + claim + "' " + files);
  };
  expect_true("as-today.json better.json", R"(.[1].metrics.stages[0] as $today | $today.stage == "assigned"
    and ($today.objective - .[0].metrics.cost | fabs) < 0.01 and .[1].metrics.cost < $today.objective)");
  expect_true("kept.json", ".[0] | any(.inventory[].keep[]?; .forecast)");
  expect_true("10h.json", ".[0].metrics.assignments | .lines > 400 and .lines_moved < .lines / 20");
  expect_true("released/plan.json ranked-plan.json", R"(.[0].metrics.fill == .[1].metrics.fill and
    (map([.shipments[] | select(.store | test("-[678]$")) | .lines[].quantity] | add // 0) | .[1] < .[0] / 2))");
  expect_true("ruled-plan.json", R"(.[0] | [.shipments[] | select(.store | startswith("SHOP")) | .km] | max <= 2500)");
  expect_true("week.json", R"(.[0] | any(.shipments[]; .day == 3) and all(.unfulfilled[]; .item != "SKU-01"))");
  EXPECT_THAT(box.read("backorders.tsv"), testing::HasSubstr("\tDC-1\t3\n"));

  expect_true("night/kept.json", ".[0] | any(.inventory[].keep[]?; .forecast)");
  // The stores' folders have a label for each parcel of the plan, and picks for all of its units.
  expect_success(box, R"sh(cd night; rows() { tail -qn +2 today/*/$1; }
    jq -e --argjson parcels "$(rows parcels.csv | wc -l)" --argjson picked "$(rows picks.csv | cut -d , -f 2 | jq -s add)" \
      --slurpfile batch kept.json '($batch[0].items | INDEX(.id)) as $items | .metrics.parcels == $parcels and $parcels > 30
      and ([.shipments[].lines[] | .quantity * ([$items[.item].parts[]?.quantity] | add // 1)] | add) == $picked' plan.json)sh");
}

TEST(Recipes, TheNightlyJobHoldsBackAPlanWithALineNotReached) {
  const std::vector<std::string> scripts = recipes();
  const auto nightly = std::ranges::find_if(
      scripts, [](const std::string& script) { return script.find("nightly.toml") != std::string::npos; });
  ASSERT_NE(nightly, scripts.end());
  Sandbox box;
  const Outcome outcome = box.run(R"(domsolve() {
    echo '{"warnings": [], "unfulfilled": [{"reason": "no_route"}, {"reason": "not_reached"}]}' > tonight.json; return 3; }
    )" + *nightly);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, testing::HasSubstr("Not every order was routed"));
  EXPECT_FALSE(std::filesystem::exists(box.path("released/plan.json")));
}

}  // namespace
}  // namespace domsolve
