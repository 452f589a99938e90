#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

using Flags = CliTest;
using Log = CliTest;
using CheckCommand = CliTest;

TEST_F(Flags, HelpHasExamplesAndVersionNamesClp) {
  EXPECT_TRUE(contains(output_of("domsolve --help"), "domsolve check batch.json plan.json"));
  EXPECT_TRUE(contains(output_of("domsolve solve --help"), "Examples:"));
  EXPECT_TRUE(contains(output_of("domsolve --version"), "(CLP 1."));
}

TEST_F(Flags, ABadValueIsNamed) {
  for (const std::string flag :
       {"--objective fast", "--split 1", "--algorithm", "--epsilon 0", "--epsilon 1", "--epsilon nan", "--seed -1",
        "--seed 1.5", "--seed 18446744073709551616", "--threads 0", "--effort -1", "--effort inf", "--time-limit nan",
        "--time-limit 1e300", "--time-limit 5s", "--gap 2", "--max-input-mb 0", "--log-format xml"}) {
    EXPECT_TRUE(exits("domsolve solve batch.json " + flag, 2, flag.substr(0, flag.find(' '))));
  }
}

TEST_F(Flags, MisuseIsExplained) {
  EXPECT_TRUE(exits("domsolve", 2, "name a subcommand"));
  EXPECT_TRUE(exits("domsolve batch.json", 2, "is not a subcommand"));
  EXPECT_TRUE(exits("domsolve solve batch.json --efort 2", 2, "did you mean --effort?"));
  EXPECT_TRUE(exits("domsolve solve batch.json plan.json", 2, "unexpected argument"));
  EXPECT_TRUE(exits("domsolve solve batch.json -o ''", 2, "empty"));
  EXPECT_TRUE(exits("domsolve check batch.json", 2, "PLAN is required"));
  EXPECT_TRUE(exits("domsolve check - - < batch.json", 2, "standard input"));
  EXPECT_TRUE(exits("domsolve solve nowhere.json", 2, "nowhere.json: No such file"));
  EXPECT_TRUE(exits("domsolve solve .", 2, "directory"));
}

TEST_F(Flags, ReachThePlan) {
  EXPECT_EQ(output_of("domsolve -q solve --objective=profit --split none --split units --whole-orders --seed 7 "
                      "--algorithm greedy - < batch.json | jq -c '.model | [.objective, .split, .whole_orders, "
                      ".algorithm, .seed]'"),
            "[\"profit\",\"units\",true,\"greedy\",7]\n");
}

TEST_F(Flags, ShortageIsExit3WithAPlan) {
  EXPECT_TRUE(exits("domsolve solve $TESTDATA/shortage.json -o plan.json", 3, "unfulfilled"));
  EXPECT_TRUE(exits("domsolve check $TESTDATA/shortage.json plan.json", 0));
  EXPECT_TRUE(exits("domsolve solve $TESTDATA/shortage.json --allow-shortage", 0));
  EXPECT_TRUE(exits("domsolve solve $TESTDATA/shortage.json --objective profit", 0));
}

TEST_F(Flags, SchemaPrintsTheFilesOfTheRepository) {
  EXPECT_EQ(output_of("domsolve schema batch"), file_text(DOMSOLVE_SOURCE_DIR "/schemas/batch.schema.json"));
  EXPECT_EQ(output_of("domsolve schema plan"), file_text(DOMSOLVE_SOURCE_DIR "/schemas/plan.schema.json"));
  EXPECT_TRUE(exits("domsolve schema order", 2, "batch, plan"));
}

TEST_F(Flags, AreAllInTheManual) {
  const std::string missing = output_of(R"sh(
    domsolve solve --help | grep -oE -- '--[a-z-]+' | sort -u | while read -r flag; do
      grep -qF -- "$flag" "$TESTDATA/../docs/cli.md" || echo "$flag"
    done)sh");
  EXPECT_EQ(missing, "");
}

TEST_F(Log, HasThreeLevels) {
  EXPECT_EQ(run("domsolve solve batch.json --quiet").err, "");
  const std::string summary = run("domsolve solve batch.json").err;
  EXPECT_TRUE(contains(summary, "4 orders: ships 12 of 12 units"));
  EXPECT_EQ(summary.find_first_of("\r\x1b"), std::string::npos);
  EXPECT_FALSE(contains(summary, "write: "));
  EXPECT_TRUE(contains(run("domsolve solve batch.json --verbose").err, "write: "));
}

TEST_F(Log, AsJsonIsOneObjectALineEvenForABadFlag) {
  EXPECT_EQ(output_of("domsolve solve batch.json -v --log-format json 2>&1 >/dev/null | jq 'select(.orders).orders'"),
            "4\n");
  EXPECT_EQ(run("domsolve solve --log-format json --what 2>&1 | jq -r .level").out, "error\n");
}

TEST_F(Log, GivesTheSerialPartOfEachStage) {
  EXPECT_EQ(output_of("domsolve generate --orders 3000 | domsolve solve --effort 0 --allow-shortage --threads 1 -v "
                      "--log-format json 2>&1 >/dev/null | jq -sc 'map(select(.serial_seconds) | .seconds - "
                      ".serial_seconds) | [min >= 0, max > 0]'"),
            "[true,true]\n");
}

TEST_F(Log, ShowsProgressOnATerminal) {
  EXPECT_TRUE(
      contains(output_of("TERM=xterm script -qec 'domsolve solve batch.json -o plan.json' /dev/null"), "\x1b[K"));
}

TEST_F(Log, AnIdCannotForgeALine) {
  write("evil.json",
        R"({"stores": [{"id": "A\n\u001b[2Jforged"}, {"id": "A\n\u001b[2Jforged"}], "inventory": [], "orders": []})");
  for (const std::string arguments : {"evil.json", "evil.json --log-format json", R"($'no\n\e[2Jfile')"}) {
    const std::string log = run("domsolve solve " + arguments).err;
    EXPECT_TRUE(contains(log, "[2Jf"));
    EXPECT_EQ(log.find_first_of("\n\x1b"), log.size() - 1) << log;
  }
}

TEST_F(CheckCommand, TellsValidFromInvalidFromUnreadable) {
  EXPECT_TRUE(
      contains(output_of("domsolve solve batch.json -o plan.json; domsolve check batch.json plan.json"), "valid: "));
  const Outcome invalid =
      run("jq '.shipments[0].cost += 1 | .metrics.packages = 0' plan.json | domsolve check batch.json -");
  EXPECT_EQ(invalid.exit_code, 4);
  EXPECT_TRUE(contains(invalid.out, "fault: order \"A-101\""));
  EXPECT_TRUE(contains(invalid.out, "fault: metrics.packages"));
  EXPECT_TRUE(exits("head -c 99 plan.json | domsolve check batch.json -", 2, "standard input"));
}

TEST_F(CheckCommand, ConfirmsOnlyTheGapThatThePricesProve) {
  write("scarce.json", R"({"stores": [{"id": "A", "package_cost": 5}, {"id": "B", "package_cost": 7}], "rates": [{}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 2}],
    "orders": [{"id": 1, "lines": [{"item": "x", "quantity": 1}]}, {"id": 2, "lines": [{"item": "x", "quantity": 1}]}]})");
  EXPECT_TRUE(contains(output_of("domsolve solve scarce.json --prices | tee plan.json | domsolve check scarce.json -"),
                       "the prices confirm the gap"));
  EXPECT_TRUE(contains(output_of("jq '.prices.stock = []' plan.json | domsolve check scarce.json -"),
                       "the prices prove a gap of 16.667% (bound 10.00)"));
}

}  // namespace
}  // namespace domsolve
