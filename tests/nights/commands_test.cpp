// `prepare --history` and `replay` as a user runs them.
#include <gmock/gmock.h>

#include <csignal>

#include "cli/cli_test.hpp"
#include "nights/seasons.hpp"

namespace domsolve::nights {
namespace {

class NightCommands : public CliTest {
 protected:
  NightCommands() { write("season.json", season_worth_waiting_for().dump()); }

  json prepared(const json& batch, const std::string& nights = "3") {
    write("batch.json", batch.dump());
    return json::parse(
        output_of("domsolve prepare batch.json --history season.json --effort 0.002 --restock-in " + nights));
  }
};

TEST_F(NightCommands, PrepareChangesOnlyForecastStepsAndTheVersion) {
  json batch = two_stores(R"([{"store": "a", "item": " x", "quantity": 1, "meta": {"keep": [1]}},
                              {"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 99}])");
  batch["version"] = 2;
  batch["stores"][0]["postcode"] = "10001";
  json once = prepared(batch);
  EXPECT_EQ(prepared(once), once);
  const json steps = once["inventory"][0]["keep"];
  ASSERT_FALSE(steps.empty());
  EXPECT_EQ(steps[0]["units"], 2);
  EXPECT_EQ(steps[0]["forecast"], true);
  EXPECT_EQ(prepared(batch, "0"), batch);
  batch["version"] = 3;
  EXPECT_EQ(prepared(once, "0"), batch);
  once["inventory"][0].erase("keep");
  EXPECT_EQ(once, batch);

  const json own = json::parse(R"({"units": 1, "penalty": 0.25, "meta": "mine"})");
  const json stale = json::parse(R"({"units": 7, "penalty": 70, "forecast": "yes"})");
  batch["inventory"][0]["keep"] = {stale, own, stale};
  batch["inventory"][2]["keep"] = json::array({stale});
  const json again = prepared(batch);
  EXPECT_EQ(again["inventory"][0]["keep"][0], own);
  EXPECT_EQ(again["inventory"][0]["keep"][1]["units"], 2);
  EXPECT_FALSE(again["inventory"][2].contains("keep"));
  EXPECT_EQ(prepared(batch, "0")["inventory"][0]["keep"], json::array({own}));
}

TEST_F(NightCommands, TheBytesDoNotDependOnThreads) {
  output_of(R"(cp "$TESTDATA/season.json" . && jq '.orders |= map(select(.placed == 0))' season.json > batch.json)");
  const std::string prepare = "domsolve prepare batch.json --history season.json --restock-in 4 --effort 0.01";
  const std::string one = output_of(prepare + " --threads 1");
  EXPECT_THAT(one, testing::HasSubstr("\"forecast\": true"));
  EXPECT_EQ(output_of(prepare + " --threads 3"), one);
  EXPECT_NE(output_of(prepare + " --seed 2"), one);
}

TEST_F(NightCommands, PrepareEndsAtItsTimeLimitWithAValidBatch) {
  EXPECT_TRUE(exits("domsolve prepare season.json --history season.json --restock-in 3 --time-limit 0 -o kept.json", 0,
                    "the time limit cut the forecast short"));
  EXPECT_TRUE(exits("domsolve solve kept.json", 0));
}

TEST_F(NightCommands, BadFlagsAreRefused) {
  EXPECT_TRUE(exits("domsolve prepare batch.json --history season.json", 2, "--history needs --restock-in"));
  EXPECT_TRUE(exits("domsolve prepare batch.json --restock-in 3", 2, "--restock-in needs --history"));
  EXPECT_TRUE(exits("domsolve prepare batch.json --history season.json --restock-in 367", 2, "366"));
  EXPECT_TRUE(exits("domsolve prepare batch.json --history season.json --restock-in 1 -o season.json", 2));
  EXPECT_TRUE(exits("echo '{' > bad.json; domsolve prepare batch.json --history bad.json --restock-in 1", 2,
                    "error: bad.json: "));
  EXPECT_TRUE(exits("domsolve replay season.json -o same --report same", 2, "--report"));
  EXPECT_TRUE(exits("domsolve replay batch.json", 2, "`placed`"));
  EXPECT_TRUE(exits("domsolve generate --nights 3 --rules", 2, "--nights"));
}

TEST_F(NightCommands, ReplayWritesTextJsonAndAPage) {
  EXPECT_THAT(output_of("domsolve replay season.json --report page.html"),
              testing::StartsWith("Over 2 nights and 2 orders, planning ahead saves 3.00 (21.43%) against routing to"));
  EXPECT_THAT(read("page.html"), testing::HasSubstr("A season replayed"));
  const json replay = json::parse(output_of("domsolve replay --json < season.json"));
  EXPECT_EQ(replay["nights"], 2);
  EXPECT_EQ(replay["policies"]["nightly"]["by_night"][1]["cost"], 9);
  EXPECT_EQ(replay["policies"]["ahead"]["packages"], 2);
  EXPECT_EQ(replay["hindsight"]["units_shipped"], 2);
}

TEST_F(NightCommands, AFullDiskLeavesEarlierFiles) {
  write("earlier", "earlier");
  EXPECT_TRUE(exits("domsolve replay season.json -o earlier --report /dev/full", 1, "No space left"));
  EXPECT_TRUE(exits("domsolve replay season.json -o /dev/full --report earlier", 1, "No space left"));
  EXPECT_TRUE(
      exits("domsolve prepare batch.json --history season.json --restock-in 1 -o /dev/full", 1, "No space left"));
  EXPECT_EQ(read("earlier"), "earlier");
}

TEST_F(NightCommands, ASignalLeavesEarlierFilesAndNoOthers) {
  write("earlier", "earlier");
  for (const auto& [command, cue] :
       {std::pair("replay $TESTDATA/season.json --report page.html", "nearest: night 1"),
        std::pair("prepare $TESTDATA/season.json --history $TESTDATA/season.json --restock-in 300",
                  "read history: ")}) {
    const pid_t process = start(std::string("exec domsolve ") + command + " -v --effort 1000000 -o earlier");
    EXPECT_TRUE(wait_for_log(cue));
    ::kill(process, SIGTERM);
    EXPECT_EQ(finish().exit_code, 128 + SIGTERM);
    EXPECT_EQ(files(), (Names{"batch.json", "earlier", "season.json"}));
    EXPECT_EQ(read("earlier"), "earlier");
  }
}

}  // namespace
}  // namespace domsolve::nights
