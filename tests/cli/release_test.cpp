// What release 1.0 wrote still opens and means the same, and what it accepted still works. That release made the
// batches and results of testdata/release-1.0, and passes its commands.sh. They are never edited.
#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

class Release10 : public CliTest {
 protected:
  Release10() { output_of("cp $TESTDATA/release-1.0/* ."); }

  // Each key, with the type of its value, that the first file has and the second lacks.
  std::string lost_keys(const std::string& stored, const std::string& fresh) {
    return output_of(R"sh(
      keys() { jq -r 'paths as $path | [($path[] | strings), (getpath($path) | type)] | join(".")' "$1" | sort -u; }
      keys )sh" + stored +
                     " > stored; keys " + fresh + " > fresh; test -s stored; comm -23 stored fresh");
  }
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
  const std::string columns = read("columns.csv");
  EXPECT_TRUE(read("plan.csv").starts_with(columns.substr(0, columns.find_first_of("\r\n"))));
}

struct Stored {
  std::string batch;
  std::string name;
  std::string verdict;  // of that release's `check`
};

class StoredPlans : public Release10, public testing::WithParamInterface<Stored> {
 protected:
  const std::string names_ =
      "batch=" + GetParam().batch + ".json old=" + GetParam().batch + "." + GetParam().name + ".plan.json\n";
};

TEST_P(StoredPlans, AreValidAndTheirPricesProveWhatTheyDid) {
  EXPECT_TRUE(contains(output_of(names_ + "domsolve check $batch $old --strict"), GetParam().verdict));
  output_of(names_ + R"sh(
    domsolve report $batch $old -o page.html
    domsolve explain $batch $old --order "$(jq -r '.shipments[0].order' $old)")sh");
}

// Neither release's plan beats the other's bound, so both solve the same problem.
TEST_P(StoredPlans, AgreeWithTodays) {
  output_of(names_ + R"sh(
    model=$(jq -r '.model | "--objective \(.objective) --split \(.split) --whole-orders=\(.whole_orders)"' $old)
    domsolve solve $batch $model --allow-shortage --effort 0.2 -o new.json
    jq -es 'def respects($proof): .units_oversold > 0 or
              if $proof.objective == "profit" then .profit <= $proof.bound + 1e-5
              else .fill <= $proof.fill_bound and (.fill < $proof.fill or .cost >= $proof.bound - 1e-5) end;
            map(.metrics + .model) as [$old, $new] | ($old | respects($new)) and ($new | respects($old))' $old new.json)sh");
}

INSTANTIATE_TEST_SUITE_P(
    Release10, StoredPlans,
    testing::Values(Stored{"retail", "greedy", "cost 349.34"}, Stored{"retail", "paper", "cost 340.95"},
                    Stored{"retail", "lines", "the prices prove a gap of 0.509% (bound 346.23)"},
                    Stored{"retail", "none", "the prices confirm the gap: 0% (bound 216.44)"},
                    Stored{"rules", "lines", "the prices confirm the gap: 0% (bound 285.33)"},
                    Stored{"rules", "units", "the prices prove a gap of 0.45% (bound 277.85)"},
                    Stored{"rules", "profit", "the prices prove a gap of 2.487% (bound 767.84)"},
                    Stored{"wholesale", "lines", "the prices confirm the gap: 0% (bound 751.95)"},
                    Stored{"wholesale", "units", "the prices confirm the gap: 0% (bound 2736.75)"}),
    [](const auto& stored) { return stored.param.batch + "_" + stored.param.name; });

}  // namespace
}  // namespace domsolve
