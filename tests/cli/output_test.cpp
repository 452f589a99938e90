#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

class Output : public CliTest {
 protected:
  Output() { write("plan.json", "earlier"); }

  void expect_untouched() {
    EXPECT_EQ(read("plan.json"), "earlier");
    EXPECT_EQ(files(), (Names{"batch.json", "plan.json"}));
  }
  std::string plan() { return output_of("domsolve solve batch.json"); }
};

TEST_F(Output, ReplacesTheFileAndKeepsItsMode) {
  EXPECT_EQ(output_of("chmod 640 plan.json; exec 3< plan.json; domsolve solve batch.json -o plan.json --csv plan.csv\n"
                      "stat -c %a plan.json; cat <&3"),
            "640\nearlier");
  EXPECT_EQ(read("plan.json"), plan());
  EXPECT_TRUE(contains(read("plan.csv"), "A-101"));
  EXPECT_EQ(files(), (Names{"batch.json", "plan.csv", "plan.json"}));
}

class Permissions : public Output {
 protected:
  void SetUp() override {
    if (!exits("setfacl -m u:$UID:r batch.json", 1, "not supported")) return;
    GTEST_SKIP() << "this file system has no ACLs";
  }
  std::string acl() { return output_of("getfacl -cnE plan.json | xargs"); }
};

TEST_F(Permissions, KeepTheAcl) {
  output_of("chmod 600 plan.json; setfacl -m u:$UID:rw plan.json");
  const std::string before = acl();
  ASSERT_TRUE(contains(before, "group::--- mask::rw-"));
  output_of("domsolve solve batch.json -o plan.json");
  EXPECT_EQ(acl(), before);
}

TEST_F(Permissions, TheFoldersDefaultAclIsOnlyForANewFile) {
  output_of("chmod 640 plan.json; setfacl -dm u:$UID:rw .; domsolve solve batch.json -o plan.json");
  EXPECT_EQ(acl(), "user::rw- group::r-- other::---\n");
  output_of("rm plan.json; domsolve solve batch.json -o plan.json");
  EXPECT_TRUE(contains(acl(), "mask::rw"));
}

TEST_F(Permissions, AreNoneAtFirstAndNeverPassToAnotherGroup) {
  const std::string solve = domsolve_with("no_chown") + " solve batch.json -o plan.json";
  EXPECT_TRUE(run("chmod 664 plan.json; " + solve).err.starts_with("mock: mode 0\n"));
  EXPECT_EQ(acl(), "user::rw- group::r-- other::r--\n");
  output_of("chmod 640 plan.json; setfacl -m u:$UID:rw plan.json; " + solve);
  EXPECT_TRUE(contains(acl(), ":rw- group::--- mask::rw- other::---"));
}

// As `docker -v` makes. plan.json is outside the container, and inside/plan.json is the same file within.
class BindMount : public Output {
 protected:
  void SetUp() override {
    if (!can_mount()) GTEST_SKIP() << "this machine allows no mounts";
  }
  std::string mounted(const std::string& file, const std::string& script) {
    return with_own_mounts(
        "mkdir -p inside; mount -t tmpfs none inside; touch inside/plan.json\n"
        "mount -o remount,ro,bind inside; mount --bind " +
        file + " inside/plan.json\n" + script);
  }
};

TEST_F(BindMount, IsWrittenInPlace) {
  for (const std::size_t earlier_bytes : {0, 1'000'000}) {
    write("plan.json", std::string(earlier_bytes, 'x'));
    output_of(mounted("plan.json", "domsolve solve batch.json -o inside/plan.json"));
    EXPECT_EQ(read("plan.json"), plan());
  }
}

TEST_F(BindMount, IsUntouchedUnlessAllCanBeWritten) {
  EXPECT_TRUE(exits(mounted("plan.json", "echo { | domsolve solve -o inside/plan.json"), 2));
  EXPECT_TRUE(
      exits(mounted("plan.json", "domsolve solve batch.json --csv inside/plan.json -o /dev/full"), 1, "No space"));
  EXPECT_TRUE(exits(mounted("-o ro plan.json", "domsolve solve -o inside/plan.json"), 1, "Read-only"));
  EXPECT_EQ(read("plan.json"), "earlier");

  const Outcome full = run(with_own_mounts(R"sh(
    mkdir disk; mount -t tmpfs -o size=64k none disk; cp plan.json disk; mount --bind disk/plan.json plan.json
    domsolve generate --orders 5000 -o plan.json || cat plan.json)sh"));
  EXPECT_TRUE(contains(full.err, "cannot write plan.json: No space left"));
  EXPECT_EQ(full.out, "earlier");
}

TEST_F(Output, BadInputLeavesTheEarlierFile) {
  EXPECT_TRUE(exits("echo '{' | domsolve solve -o plan.json", 2));
  expect_untouched();
}

TEST_F(Output, AFileSizeLimitLeavesTheEarlierFile) {
  EXPECT_TRUE(exits("set -o pipefail; (ulimit -f 0; domsolve solve batch.json -o plan.json 2>&1) | cat >&2", 1,
                    "cannot write plan.json: File too large"));
  expect_untouched();
}

TEST_F(Output, OneFailedOutputHoldsBackTheOther) {
  EXPECT_TRUE(exits("domsolve solve batch.json -o plan.json --csv /dev/full", 1, "No space left"));
  EXPECT_TRUE(exits("domsolve solve batch.json -o /dev/full --csv plan.json", 1, "No space left"));
  expect_untouched();
}

// The batch is empty, so these would be exit 2 if it were read first.
TEST_F(Output, AnUnwritablePathIsFoundFirst) {
  EXPECT_TRUE(exits("domsolve solve -o missing/plan.json", 1, "missing/plan.json: No such file"));
  EXPECT_TRUE(exits("domsolve solve --csv missing/plan.csv", 1, "missing/plan.csv"));
  EXPECT_TRUE(exits("domsolve solve -o .", 1, "directory"));
  EXPECT_TRUE(exits("domsolve solve -o plan.json/x", 1, "Not a directory"));
  EXPECT_TRUE(exits("ln -s loop loop; domsolve solve -o loop", 1, "symbolic links"));
}

TEST_F(Output, RefusesTheInputUnderAnyName) {
  const std::string batch = read("batch.json");
  EXPECT_TRUE(exits("domsolve solve batch.json -o ./batch.json", 2, "same file"));
  EXPECT_TRUE(exits("domsolve solve -o batch.json < batch.json", 2, "same file"));
  EXPECT_TRUE(exits("ln -s batch.json link; domsolve solve batch.json --csv link", 2, "same file"));
  EXPECT_TRUE(exits("domsolve solve batch.json >> batch.json", 2, "same file"));
  EXPECT_EQ(read("batch.json"), batch);
}

TEST_F(Output, RefusesOnePlaceForPlanAndTable) {
  EXPECT_TRUE(exits("domsolve solve batch.json -o new --csv ./new", 2, "--csv"));
  EXPECT_TRUE(exits("domsolve solve batch.json --csv /dev/stdout", 2, "--csv"));
}

TEST_F(Output, WritesThroughASymlinkEvenToNothing) {
  output_of(
      "mkdir d; ln -s ../plan.json d/link; ln -s new.json dangling\n"
      "domsolve solve batch.json -o d/link; domsolve solve batch.json -o dangling; test -L d/link -a -L dangling");
  EXPECT_EQ(read("plan.json"), plan());
  EXPECT_EQ(read("new.json"), plan());
}

TEST_F(Output, WritesToAFifo) {
  EXPECT_EQ(output_of("mkfifo pipe; domsolve solve batch.json -o pipe & cat pipe; wait $!; test -p pipe"), plan());
}

TEST_F(Output, DevStdoutKeepsWhatWasThere) {
  output_of("domsolve solve batch.json -o /dev/stdout >> plan.json");
  EXPECT_EQ(read("plan.json"), "earlier" + plan());
  EXPECT_EQ(output_of("domsolve solve batch.json -o /dev/stdout | cat"), plan());
}

TEST_F(Output, AFailedWriteToStandardOutputIsExit1) {
  EXPECT_TRUE(exits("domsolve solve batch.json > /dev/full", 1, "standard output: No space left"));
  EXPECT_TRUE(exits("domsolve --help > /dev/full", 1));
  EXPECT_TRUE(exits("domsolve schema plan > /dev/full", 1));
  EXPECT_TRUE(exits("domsolve solve batch.json >&-", 1, "standard output"));
  EXPECT_TRUE(exits("mkfifo pipe; exec 3<> pipe 4> pipe 3<&-; domsolve solve batch.json >&4", 1, "Broken pipe"));
}

TEST_F(Output, AClosedStandardErrorDoesNotLeakIntoThePlan) {
  output_of("domsolve solve batch.json -v -o plan.json 2>&-");
  EXPECT_EQ(read("plan.json"), plan());
}

TEST_F(Output, RunningOutOfMemoryIsExit1) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer cannot start under a limit on address space";
#endif
  EXPECT_TRUE(exits(R"sh((echo '{"orders": [{"id": 1, "lines": ['; yes '{"item": 1, "quantity": 1},') |
                         (ulimit -v 300000; domsolve solve -o plan.json))sh",
                    1, "out of memory"));
  expect_untouched();
}

}  // namespace
}  // namespace domsolve
