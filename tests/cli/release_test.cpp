// What each release wrote still opens and means the same, and what it accepted still works. That release made the
// batches and results of its folder in testdata, and passes its commands.sh. They are never edited.
#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

class Release : public CliTest {
 protected:
  explicit Release(const std::string& number) { output_of("cp $TESTDATA/release-" + number + "/* ."); }

  // Each key, with the type of its value, that the first file has and the second lacks.
  std::string lost_keys(const std::string& stored, const std::string& fresh) {
    return output_of(R"sh(
      keys() { jq -r 'paths as $path | [($path[] | strings), (getpath($path) | type)] | join(".")' "$1" | sort -u; }
      keys )sh" + stored +
                     " > stored; keys " + fresh + " > fresh; test -s stored; comm -23 stored fresh");
  }

  void expect_stored_columns(const std::string& csv) {
    const std::string columns = read("columns.csv");
    EXPECT_TRUE(read(csv).starts_with(columns.substr(0, columns.find_first_of("\r\n"))));
  }
};

struct Release10 : Release {
  Release10() : Release("1.0") {}
};

struct Release11 : Release {
  Release11() : Release("1.1") {}
};

TEST_F(Release10, FlagsExitCodesAndFilesOfFlagsWork) { EXPECT_TRUE(exits("bash commands.sh", 0)); }

TEST_F(Release10, ResultsKeepTheirKeys) {
  output_of(R"sh(
    domsolve solve rules.json --prices --allow-shortage --effort 0.2 -o plan.json --csv plan.csv
    domsolve diff retail.greedy.plan.json retail.lines.plan.json --json -o new_diff.json
    domsolve explain rules.json rules.lines.plan.json --order "$(jq -r .order explanation.json)" --json -o new.json)sh");
  EXPECT_EQ(lost_keys("rules.lines.plan.json", "plan.json"), "");
  EXPECT_EQ(lost_keys("diff.json", "new_diff.json"), "");
  EXPECT_EQ(lost_keys("explanation.json", "new.json"), "");
  expect_stored_columns("plan.csv");
}

TEST_F(Release11, FlagsAndExitCodesWork) { EXPECT_TRUE(exits("bash commands.sh", 0)); }

TEST_F(Release11, ResultsAndLogsKeepTheirKeys) {
  output_of(R"sh(
    domsolve solve days.json --prices --allow-shortage --effort 0.2 -o plan.json --csv plan.csv --log-format json 2>&1 |
      jq -s . >new_log.json
    domsolve diff days.assigned.plan.json days.lines.plan.json --json -o new_diff.json
    domsolve explain days.json days.lines.plan.json --order "$(jq -r .order explanation.json)" --json -o new.json
    # Which prices prove a bound is the solver's choice.
    jq '.prices |= (.shortage = [] | del(.stock[] | .surcharges, .line_surcharges))' days.lines.plan.json >old.json)sh");
  EXPECT_EQ(lost_keys("old.json", "plan.json"), "");
  EXPECT_EQ(lost_keys("log.json", "new_log.json"), "");
  EXPECT_EQ(lost_keys("diff.json", "new_diff.json"), "");
  EXPECT_EQ(lost_keys("explanation.json", "new.json"), "");
  expect_stored_columns("plan.csv");
}

TEST_F(Release11, GenerateGivesTheSameBytes) {
  output_of(R"sh(
    domsolve generate --orders 14 --stores 4 --items 12 --cover 0.95 --rules --tariff distance --horizon 2 --soft-rules \
      --assigned --move-penalty 0.5 --seed 5 | cmp - days.json
    domsolve generate --orders 16 --stores 4 --items 10 --cover 1.1 --rules --horizon 2 --soft-rules --seed 2 |
      cmp - rates.json)sh");
}

struct Stored {
  std::string release;
  std::string batch;
  std::string name;
  std::string verdict;  // of that release's `check`
};

class StoredPlans : public testing::WithParamInterface<Stored>, public Release {
 protected:
  StoredPlans() : Release(GetParam().release) {}

  const std::string names_ =
      "batch=" + GetParam().batch + ".json old=" + GetParam().batch + "." + GetParam().name + ".plan.json\n";
};

TEST_P(StoredPlans, AreValidAndTheirPricesProveWhatTheyDid) {
  EXPECT_TRUE(contains(output_of(names_ + "domsolve check $batch $old --strict"), GetParam().verdict));
  output_of(names_ + R"sh(
    domsolve report $batch $old -o page.html
    domsolve solve $batch --start $old --effort 0 --allow-shortage -o new.json
    domsolve explain $batch $old --order "$(jq -r '.shipments[0].order' $old)")sh");
}

// Neither release's plan beats the other's bound, so both solve the same problem.
TEST_P(StoredPlans, AgreeWithTodays) {
  output_of(names_ + R"sh(
    model=$(jq -r '.model | "--objective \(.objective) --split \(.split) --whole-orders=\(.whole_orders)"' $old)
    domsolve solve $batch $model --allow-shortage --effort 0.2 -o new.json
    jq -es 'def respects($proof): .units_oversold > 0 or
              if $proof.objective == "profit" then .profit - .penalty <= $proof.bound + 1e-5
              else .fill <= $proof.fill_bound and (.fill < $proof.fill or .cost + .penalty >= $proof.bound - 1e-5) end;
            map({penalty: 0} + .metrics + .model) as [$old, $new] |
            ($old | respects($new)) and ($new | respects($old))' $old new.json)sh");
}

std::string name_of_stored(const testing::TestParamInfo<Stored>& stored) {
  return stored.param.batch + "_" + stored.param.name;
}

INSTANTIATE_TEST_SUITE_P(
    Release10, StoredPlans,
    testing::Values(Stored{"1.0", "retail", "greedy", "cost 349.34"}, Stored{"1.0", "retail", "paper", "cost 340.95"},
                    Stored{"1.0", "retail", "lines", "the prices prove a gap of 0.509% (bound 346.23)"},
                    Stored{"1.0", "retail", "none", "the prices confirm the gap: 0% (bound 216.44)"},
                    Stored{"1.0", "rules", "lines", "the prices confirm the gap: 0% (bound 285.33)"},
                    Stored{"1.0", "rules", "units", "the prices prove a gap of 0.45% (bound 277.85)"},
                    Stored{"1.0", "rules", "profit", "the prices prove a gap of 2.487% (bound 767.84)"},
                    Stored{"1.0", "wholesale", "lines", "the prices confirm the gap: 0% (bound 751.95)"},
                    Stored{"1.0", "wholesale", "units", "the prices confirm the gap: 0% (bound 2736.75)"}),
    name_of_stored);

INSTANTIATE_TEST_SUITE_P(
    Release11, StoredPlans,
    testing::Values(Stored{"1.1", "days", "assigned", "cost 168.49, penalty 10.20"},
                    Stored{"1.1", "days", "lines", "the prices confirm the gap: 0% (bound 199.28)"},
                    Stored{"1.1", "days", "profit", "the prices prove a gap of 0.183% (bound 507.83)"},
                    Stored{"1.1", "heavy", "units", "the prices confirm the gap"},
                    Stored{"1.1", "rates", "none", "the prices confirm the gap: 0% (bound 145.89)"},
                    Stored{"1.1", "rates", "lines", "the prices confirm the gap: 0% (bound 283.72)"}),
    name_of_stored);

}  // namespace
}  // namespace domsolve
