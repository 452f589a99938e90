#include <csignal>
#include <thread>

#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

class Signals : public CliTest {
 protected:
  // A search that would not end by itself within the test's time.
  pid_t start_long_solve() {
    output_of("domsolve generate --orders 2000 --stores 20 -o batch.json");
    const pid_t solver =
        start("exec domsolve solve batch.json -o plan.json -v --allow-shortage --gap 0 --time-limit 9999");
    EXPECT_TRUE(wait_for_log("read: "));
    return solver;
  }

  // The table is under its temporary name, while the plan waits for a reader that never comes.
  pid_t start_stuck_write() {
    write("plan.csv", "earlier");
    output_of("mkfifo pipe");
    const pid_t solver = start("exec domsolve solve batch.json -o pipe --csv plan.csv -v");
    EXPECT_TRUE(wait_for_log("read: "));
    while (files().size() < 4) std::this_thread::sleep_for(std::chrono::milliseconds(5));
    return solver;
  }
};

TEST_F(Signals, TheFirstWritesTheBestPlanSoFar) {
  for (const int signal : {SIGINT, SIGTERM}) {
    ::kill(start_long_solve(), signal);
    const Outcome outcome = finish();
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_TRUE(exits("domsolve check batch.json plan.json", 0));
    EXPECT_EQ(output_of("jq -r .metrics.stopped_by plan.json"), "signal\n");
  }
}

TEST_F(Signals, TheSecondEndsTheProcessAndLeavesNothing) {
  const pid_t solver = start_stuck_write();
  ::kill(solver, SIGINT);
  ::kill(solver, SIGTERM);
  EXPECT_GT(finish().exit_code, 128);
  EXPECT_EQ(files(), (Names{"batch.json", "pipe", "plan.csv"}));
  EXPECT_EQ(read("plan.csv"), "earlier");
}

TEST_F(Signals, SigkillWhileWritingLeavesTheEarlierFile) {
  ::kill(start_stuck_write(), SIGKILL);
  finish();
  EXPECT_EQ(read("plan.csv"), "earlier");
}

TEST_F(Signals, SigkillWhileSolvingLeavesNothing) {
  ::kill(start_long_solve(), SIGKILL);
  finish();
  EXPECT_EQ(files(), Names{"batch.json"});
}

TEST_F(Signals, BeforeTheBatchIsReadTheFirstEndsTheProcess) {
  // Opening the FIFO returns only once the solver has opened it too.
  EXPECT_TRUE(exits("mkfifo in; domsolve solve in -o plan.json & exec 3> in; kill -TERM $!; wait $!", 128 + SIGTERM));
  EXPECT_EQ(files(), (Names{"batch.json", "in"}));
}

}  // namespace
}  // namespace domsolve
