#include <nlohmann/json.hpp>

#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

using Json = nlohmann::json;

// Each file of testdata/cases lists small batches with their right answers.
class Cases : public CliTest, public testing::WithParamInterface<const char*> {
 protected:
  void expect_case(const Json& example) {
    const Json& expected = example["expect"];
    write("case.json", example.contains("text") ? example["text"].get<std::string>() : example["batch"].dump());
    const int code = expected.value("exit", 0);
    ASSERT_TRUE(
        exits("domsolve solve case.json > plan.json " + example.value("flags", ""), code, expected.value("says", "")));
    if (code == 2) {
      EXPECT_EQ(read("plan.json"), "");
      return;
    }
    EXPECT_TRUE(exits("domsolve check case.json plan.json", 0));

    const Json plan = Json::parse(read("plan.json"));
    const Json metrics = expected.value("metrics", Json::object());
    for (const auto& metric : metrics.items()) {
      EXPECT_NEAR(plan["metrics"][metric.key()].get<double>(), metric.value().get<double>(), 1e-6) << metric.key();
    }
    const Json at_least = expected.value("at_least", Json::object());
    for (const auto& metric : at_least.items())
      EXPECT_GE(plan["metrics"][metric.key()], metric.value()) << metric.key();
    const Json at_most = expected.value("at_most", Json::object());
    for (const auto& metric : at_most.items()) EXPECT_LE(plan["metrics"][metric.key()], metric.value()) << metric.key();
    std::vector<int> days;
    for (const Json& shipment : plan["shipments"]) days.push_back(shipment.value("day", 0));
    std::ranges::sort(days);
    EXPECT_EQ(days, expected.value("days", days));
    Names reasons;
    for (const Json& entry : plan["unfulfilled"]) reasons.push_back(entry["reason"]);
    EXPECT_EQ(reasons, expected.value("reasons", reasons));
  }
};

TEST_P(Cases, Hold) {
  const Json examples = Json::parse(file_text(std::string(DOMSOLVE_SOURCE_DIR "/testdata/cases/") + GetParam()));
  ASSERT_FALSE(examples.empty());
  for (const Json& example : examples) {
    SCOPED_TRACE(example["name"].get<std::string>());
    expect_case(example);
  }
}
INSTANTIATE_TEST_SUITE_P(Files, Cases,
                         testing::Values("core.json", "rules.json", "numbers.json", "carriers.json", "days.json",
                                         "soft-limits.json", "cartons.json", "contracts.json", "kits.json"));

class Threads : public CliTest, public testing::WithParamInterface<const char*> {};

TEST_P(Threads, GiveTheSameBytes) {
  output_of("domsolve generate --orders 2500 --stores 12 -o batch.json");
  const std::string solve =
      std::string("domsolve solve batch.json --allow-shortage --prices --effort 0.05 ") + GetParam();
  EXPECT_TRUE(
      exits(solve + " --threads 1 -o one.json && " + solve + " --threads 5 -o five.json && cmp one.json five.json", 0));
}
using VersionTwoThreads = CliTest;

TEST_F(VersionTwoThreads, GiveTheSameBytesWithParcelsDaysAndAStart) {
  output_of(
      "domsolve generate --orders 700 --stores 8 --tariff distance --horizon 2 --soft-rules --assigned -o batch.json");
  const std::string solve = "domsolve solve batch.json --allow-shortage --prices --effort 0.05 ";
  EXPECT_TRUE(exits(solve + "-o first.json && " + solve + "--start first.json --threads 1 -o one.json && " + solve +
                        "--start first.json --threads 5 -o five.json && cmp one.json five.json",
                    0));
}
INSTANTIATE_TEST_SUITE_P(Models, Threads,
                         testing::Values("--split lines", "--split none", "--split units --objective profit",
                                         "--algorithm paper"));

using TimeLimit = CliTest;

TEST_F(TimeLimit, OfNothingStillGivesAValidPlan) {
  EXPECT_EQ(output_of("domsolve generate --orders 2000 --stores 20 -o batch.json\n"
                      "domsolve solve batch.json --time-limit 0 --gap 0 --allow-shortage -o plan.json\n"
                      "domsolve check batch.json plan.json >&2; jq -r .metrics.stopped_by plan.json"),
            "time_limit\n");
}

}  // namespace
}  // namespace domsolve
