// Where the files go, and what becomes of what was there.
#include <csignal>

#include "dispatch/dispatching.hpp"
#include "domsolve/dispatch/folder_names.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::MatchesRegex;

TEST(FolderNames, AreTheIdsWhereThoseWillDoOnEverySystem) {
  const std::array<std::string_view, 1> taken{"waiting.csv"};
  const std::string long_id = std::string(99, 'x') + "\u00e9\u00e9";
  const auto hashed = [](const std::string& stem) { return MatchesRegex(stem + "~[0-9a-f]{8}"); };
  EXPECT_THAT(folder_names({"Z\u00fcrich 2", "..", "../../etc", "/", "a\\b:c", "nul.txt", "-rf", "Inc.", "a\nb",
                            "Waiting.CSV", "a~1", long_id},
                           taken),
              ElementsAre("Z\u00fcrich 2", hashed("__"), hashed("_\\._\\.\\._etc"), hashed("_"), hashed("a_b_c"),
                          hashed("_nul\\.txt"), hashed("_rf"), hashed("Inc_"), hashed("a_nb"), hashed("Waiting\\.CSV"),
                          hashed("a_1"), hashed("x{99}")));
}

TEST(FolderNames, DifferWhereIdsDifferOnlyInCaseOrAccentsAndDoNotDependOnTheirOrder) {
  const std::vector<std::string> names = folder_names({"east", "EAST", "\u00e9", "e\u0301"}, {});
  EXPECT_THAT(folder_names({"e\u0301", "\u00e9", "EAST", "east"}, {}),
              testing::ElementsAreArray(names.rbegin(), names.rend()));
  EXPECT_NE(names[0].substr(4), names[1].substr(4));
  EXPECT_NE(names[2].substr(names[2].find('~')), names[3].substr(names[3].find('~')));
}

using Folder = DispatchTest;

TEST_F(Folder, AStoresIdLeadsNowhereElse) {
  output_of("sed -i 's|^West|../up|; s|^Idle|east|' stores.csv stock.csv");
  plan_and_dispatch();
  EXPECT_THAT(output_of("find . -name picks.csv | LC_ALL=C sort | sed 's/~[0-9a-f]*/~/'"),
              "./out/East~/picks.csv\n./out/_._up~/picks.csv\n./out/east~/picks.csv\n");
  EXPECT_THAT(rows("assignments.csv")[2], MatchesRegex("#1,,CAP,1,\\.\\./up,0,#1-2,_\\._up~.*"));
}

TEST_F(Folder, AnEarlierRunIsReplacedWholeAndKeepsItsPermissions) {
  plan_and_dispatch();
  for (const std::string setting : {"", "NO_EXCHANGE=1 "}) {
    const std::string before = everything();
    output_of(
        "cp -r out/Idle out/Closed; touch out/.DS_Store; echo > out/East/picks.csv; chmod 2750 out; chmod 700 "
        "out/East");
    output_of(setting + command(domsolve_with("awkward_disk")));
    EXPECT_EQ(everything(), before);
    EXPECT_EQ(output_of("stat -c %a out out/East"), "2750\n700\n");
  }
}

TEST_F(Folder, ALinkToItIsFollowed) {
  plan();
  output_of("mkdir real; ln -s real out; " + command() + "; test -L out; test -s real/waiting.csv");
}

TEST_F(Folder, WhatIsNotOfAnEarlierRunIsNeverDestroyed) {
  plan_and_dispatch();
  output_of("mv out good");
  for (const auto& [setup, message] : std::vector<std::pair<std::string, std::string>>{
           {"echo mine > out", "it is not a folder"},
           {"mkdir -p out/2025; echo mine > out/2025/orders.csv", "it holds \"2025\""},
           {"cp -r good out; echo mine > out/East/labels.pdf", "it holds \"East/labels.pdf\""},
           {"cp -r good out; mkdir out/East/old", "it holds \"East/old\""},
           {"cp -r good out; ln -s ../good/East out/Link", "it holds \"Link\""}}) {
    output_of("rm -rf out; " + setup);
    const std::string before = everything();
    EXPECT_TRUE(exits(command(), 2, message));
    EXPECT_EQ(everything(), before);
  }
  const std::string dispatch = "domsolve dispatch batch.json plan.json ";
  EXPECT_TRUE(exits(dispatch + "--orders good/East/orders.csv --to good/", 2, "it holds the input"));
  EXPECT_TRUE(exits(dispatch + "--orders orders.csv --to .", 2, "it is the current folder"));
  EXPECT_TRUE(exits(dispatch + "--orders orders.csv --to no/such", 1, "cannot write no/such: No such file"));
}

TEST_F(Folder, AFileThatArrivesDuringTheRunIsSafeToo) {
  plan_and_dispatch();
  EXPECT_TRUE(
      exits("RUN_AT_SYNC='echo mine > out/notes.txt' " + command(domsolve_with("awkward_disk")), 2, "notes.txt"));
  EXPECT_EQ(read("out/notes.txt"), "mine\n");
}

TEST_F(Folder, AFailureOrASignalLeavesTheLastOneWholeAndNothingElse) {
  plan_and_dispatch();
  output_of("echo earlier >> out/waiting.csv");
  const std::string before = everything();
  EXPECT_TRUE(exits("ulimit -f 1; " + command(), 1, "cannot write out/East/picks.html: File too large"));
  EXPECT_EQ(everything(), before);
  for (const int signal : {SIGINT, SIGTERM}) {
    EXPECT_TRUE(
        exits("SIGNAL_AT_SYNC=" + std::to_string(signal) + ' ' + command(domsolve_with("awkward_disk")), 128 + signal));
    EXPECT_EQ(everything(), before);
  }
}

TEST_F(Folder, AFullDiskLeavesTheLastOneWhole) {
  if (!can_mount()) GTEST_SKIP() << "this machine allows no mounts";
  plan_and_dispatch();
  const std::string dispatch = "domsolve dispatch batch.json plan.json --orders orders.csv --to ";
  EXPECT_TRUE(exits(with_own_mounts("mkdir disk; mount -t tmpfs -o size=80k none disk; cp -r out disk\n" + dispatch +
                                    "disk/out && exit 9\ndiff -r out disk/out; test \"$(ls -A disk)\" = out"),
                    0, "No space left on device"));
  EXPECT_TRUE(exits(with_own_mounts("mount -t tmpfs none disk\n" + dispatch + "disk"), 2, "it is a mount point"));
}

}  // namespace
}  // namespace domsolve
