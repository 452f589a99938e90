// What the readers' own tests show on string streams, shown on real files and pipes.
#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

using Input = CliTest;

// Its first line is no JSON and no table, so any attempt to parse it would give another error.
TEST_F(Input, AFileAboveTheLimitIsRefusedByItsSize) {
  output_of("echo '?' > huge; truncate -s 4097M huge; cp -r $TESTDATA/csv .; domsolve solve batch.json -o plan.json");
  for (const std::string command :
       {"solve huge", "solve < huge", "check huge plan.json", "check batch.json huge", "diff plan.json huge",
        "explain batch.json huge --order A-101", "report huge plan.json", "export huge",
        "import --orders huge --inventory csv/inventory.csv --stores csv/stores.csv --rates csv/rates.csv"}) {
    EXPECT_TRUE(exits("domsolve " + command, 2, "larger than 4096 MB; --max-input-mb raises the limit"));
  }
}

TEST_F(Input, TheLimitIsExactForFilesAndPipes) {
  const std::string batch = read("batch.json");
  const std::size_t limit = std::size_t{1} << 20;
  write("fits.json", std::string(limit - batch.size(), ' ') + batch);
  write("over.json", ' ' + read("fits.json"));
  const std::string plan = output_of("domsolve solve batch.json");
  EXPECT_EQ(output_of("domsolve solve fits.json --max-input-mb 1"), plan);
  EXPECT_EQ(output_of("cat fits.json | domsolve solve --max-input-mb 1"), plan);
  EXPECT_EQ(output_of("(read -rN 1; domsolve solve --max-input-mb 1) < over.json"), plan);
  EXPECT_TRUE(exits("domsolve solve over.json --max-input-mb 1", 2, "max-input-mb"));
  EXPECT_TRUE(exits("cat over.json | domsolve solve --max-input-mb 1", 2, "max-input-mb"));
}

TEST_F(Input, AnEndlessOneIsRefused) {
  EXPECT_TRUE(exits("yes ' ' | domsolve solve --max-input-mb 1", 2, "max-input-mb"));
}

TEST_F(Input, AFailedReadIsNotTheEndOfTheFile) {
  EXPECT_TRUE(exits("domsolve solve 0> written", 1, "standard input: cannot read: Bad file descriptor"));
  EXPECT_TRUE(exits("domsolve check batch.json - 0> written", 1, "cannot read"));
}

// The first piece ends within the byte-order mark.
TEST_F(Input, WideTextIsReadFromAFileOrInPieces) {
  const std::string plan = output_of("domsolve solve batch.json");
  output_of("(printf '%70000s'; cat batch.json) | iconv -f UTF-8 -t UTF-16 > wide.json");
  EXPECT_EQ(output_of("domsolve solve wide.json"), plan);
  EXPECT_EQ(output_of("(head -c 1 wide.json; sleep 0.1; tail -c +2 wide.json) | domsolve solve"), plan);
}

}  // namespace
}  // namespace domsolve
