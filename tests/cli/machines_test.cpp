// What must hold on another processor, in a container, and when CLP gives up.
#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

using Processors = CliTest;

// The C library picks its exp, log, pow, sin and the like by processor. util/maths.hpp has ones that do not vary.
TEST_F(Processors, TheCommandTakesOnlyExactFunctionsFromLibm) {
  EXPECT_EQ(output_of(R"sh(
    program=$(type -P domsolve)
    symbols() { nm --dynamic --format=just-symbols "$@" | cut -d @ -f 1 | sort -u; }
    symbols --defined-only "$(ldd "$program" | awk '/libm\.so/ { print $3 }')" > offered
    symbols --undefined-only "$program" > taken
    grep -qx pow offered
    grep -q Clp taken
    exact='sqrt|floor|ceil|trunc|l*round|l*rint|nearbyint|fabs|copysign|fmin|fmax|fmod|remainder|modf|fma'
    exact+='|frexp|ldexp|scalbn|i?logb|nextafter|nan|fe[gs]etround'
    # signgam is a variable, which the runtime of clang's sanitizers names.
    comm -12 offered taken | sed -E "/^($exact)[fl]?\$/d; /^_*signgam\$/d")sh"),
            "");
}

struct Example {
  const char* name;
  const char* generate;
  const char* solve;
};

class Plans : public CliTest, public testing::WithParamInterface<Example> {};

// Once as it is, and once with the C library's functions for a processor without FMA and AVX2, and with no LAPACK.
TEST_P(Plans, AreTheSameOnAnOlderProcessor) {
  const std::string older = "GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2 " + domsolve_with("other_processor");
  const std::string generate = std::string(" generate ") + GetParam().generate;
  const std::string solve = std::string(" solve batch.json --allow-shortage --prices ") + GetParam().solve;
  output_of("domsolve" + generate + " -o batch.json\n" + older + generate + " | cmp - batch.json >&2");
  output_of("domsolve" + solve + " -o plan.json\n" + older + solve + " | cmp - plan.json >&2");
}
INSTANTIATE_TEST_SUITE_P(
    Batches, Plans,
    testing::Values(Example{"Retail", "--orders 2000 --stores 20", "--effort 0.05"},
                    Example{"Rules", "--orders 300 --stores 10 --rules", "--effort 0.05 --split units"},
                    Example{"Exact", "--orders 60 --stores 6 --items 12 --cover 1.05", "--effort 0.2 --gap 0"},
                    Example{"Paper", "--orders 300 --stores 10 --cover 0.8", "--objective profit --algorithm paper"}),
    [](const auto& example) { return example.param.name; });

using Clp = CliTest;

TEST_F(Clp, MayAbortAnywhereAndAValidPlanIsStillWritten) {
  output_of("domsolve generate --orders 60 --stores 6 --items 12 --cover 1.05 -o batch.json");
  for (const std::string every : {"1", "2", "7"}) {
    EXPECT_TRUE(exits("FAIL_EVERY=" + every + ' ' + domsolve_with("failing_clp") +
                          " solve batch.json --allow-shortage --prices --effort 0.05 --gap 0 --threads 3 > plan.json",
                      0, "CLP has aborted; solving again"));
    EXPECT_TRUE(exits("domsolve check batch.json plan.json", 0));
  }
}

// Another program's own abort() and failed assertions must reach the C library.
TEST_F(Clp, TheLibraryReplacesNothingOfTheCLibrary) {
  EXPECT_EQ(output_of(R"sh(
    program=$(type -P domsolve)
    symbols() { nm --defined-only --extern-only --format=just-symbols "$@" | cut -d @ -f 1 | sort -u; }
    symbols --dynamic "$(ldd "$program" | awk '/libc\.so/ { print $3 }')" > offered
    symbols "$(dirname "$program")/lib/libdomsolve_lib.a" > defined
    grep -qx abort offered
    grep -q clp_version defined
    comm -12 offered defined)sh"),
            "");
}

using Container = CliTest;

TEST_F(Container, ACpuQuotaLimitsTheThreadsUnlessTheyAreGiven) {
#ifdef __SANITIZE_THREAD__
  GTEST_SKIP() << "this build has threads of its own";
#endif
  if (!can_mount()) GTEST_SKIP() << "this machine allows no mounts";
  output_of(
      "mkdir group; echo 50000 100000 > group/cpu.max; echo 0::/ > cgroup\n"
      "echo \"1 1 0:1 / ${PWD// /\\\\040}/group rw - cgroup2 none rw\" > mountinfo");
  const std::string solve =
      "mount --bind cgroup /proc/$$/cgroup; mount --bind mountinfo /proc/$$/mountinfo\n"
      "exec domsolve solve batch.json --verbose";
  EXPECT_TRUE(exits(with_own_mounts(solve), 0, "threads: 1\n"));
  EXPECT_TRUE(exits(with_own_mounts(solve + " --threads 3"), 0, "threads: 3\n"));
}

}  // namespace
}  // namespace domsolve
