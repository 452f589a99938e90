#include "cli/cli_test.hpp"

namespace domsolve {
namespace {

class Config : public CliTest {
 protected:
  // The one file that a solve writes with these flags.
  std::string file_written(const std::string& config, const std::string& text) {
    write(config, text);
    return output_of("rm -rf out; mkdir out; cd out; domsolve solve ../batch.json --config ../" + config +
                     " >&2; printf %s *");
  }
  std::string seed_of(const std::string& config, const std::string& text) {
    write(config, text);
    return output_of("domsolve solve batch.json --algorithm greedy --config " + config +
                     " | grep -oP '\"seed\": ?\\K[0-9]+' | tr -d '\\n'");
  }
};

TEST_F(Config, SetsFlagsThatTheCommandLineDoesNot) {
  write("night.toml",
        "\xEF\xBB\xBF# every night\r\nobjective = \"profit\"\r\nseed = 3 # lucky\r\nwhole_orders = true\r\n"
        "[solve]\r\nsplit = 'units'\r\noutput = \"my plan.json\"\r\n[check]\r\nstrict = true\r\n");
  EXPECT_EQ(output_of("domsolve solve batch.json --config night.toml --seed 4\n"
                      "domsolve check batch.json 'my plan.json' --config night.toml > /dev/null\n"
                      "jq -c '.model | [.objective, .split, .whole_orders, .seed]' 'my plan.json'"),
            "[\"profit\",\"units\",true,4]\n");
}

TEST_F(Config, AFaultNamesFileAndKey) {
  const auto with = [](const std::string& text) {
    return "printf '" + text + "' > c.ini; domsolve solve batch.json --config c.ini";
  };
  EXPECT_TRUE(exits(with("efort = 1"), 2, "c.ini: efort: no such flag; did you mean --effort?"));
  EXPECT_TRUE(exits(with("effort = much"), 2, "c.ini: effort"));
  EXPECT_TRUE(exits(with("effort = [1, 2]"), 2, "one value"));
  EXPECT_TRUE(exits(with("strict = maybe"), 2, "true or false"));
  EXPECT_TRUE(exits(with("[slove]\\neffort = 1"), 2, "not a subcommand"));
  EXPECT_TRUE(exits("domsolve solve batch.json --config none.ini", 2, "none.ini"));
  EXPECT_TRUE(exits("domsolve solve batch.json --config /dev/zero", 2, "not a file of flags"));
}

TEST_F(Config, IsNeverWrittenOver) {
  write("c.ini", "seed = 2");
  EXPECT_TRUE(exits("domsolve solve batch.json --config c.ini -o ./c.ini", 2, "same file as --config"));
  EXPECT_TRUE(exits("ln -s c.ini link; domsolve solve batch.json --config c.ini --csv link", 2, "same file"));
  EXPECT_TRUE(exits("domsolve generate --config c.ini -o c.ini", 2, "same file"));
  EXPECT_EQ(read("c.ini"), "seed = 2");
}

TEST_F(Config, ReadsTomlStrings) {
  EXPECT_EQ(file_written("c.toml", R"(output = "plan#7.json" # tonight's)"), "plan#7.json");
  EXPECT_EQ(file_written("c.toml", R"(output = "a, \"b\" \u00e9")"), "a, \"b\" é");
  EXPECT_EQ(file_written("c.toml", R"(output = 'a\tb')"), R"(a\tb)");
  EXPECT_EQ(file_written("c.toml", "output = \"\"\"\nplan\\\n  .json\"\"\""), "plan.json");
}

TEST_F(Config, ReadsTomlTables) {
  for (const char* text : {"[solve] # nightly\nseed = 5", "solve.seed = 5", "solve = { seed = 5 }",
                           "[ \"solve\" ]\nseed=5", "seed = 4\n[solve]\nseed = 5\n[generate]\nseed = 6"}) {
    EXPECT_EQ(seed_of("c.toml", text), "5") << text;
  }
}

TEST_F(Config, ANumberIsItsValueOrItsTextAsTheFlagNeeds) {
  for (const std::string number : {"1_000", "0x3e8", "+1000", "1e3"}) {
    EXPECT_EQ(seed_of("c.toml", "seed = " + number), "1000") << number;
  }
  for (const std::string name : {"1.10", "1_000", "2026-03-01"}) {
    EXPECT_EQ(file_written("c.toml", "# é\nsolve = { \"csv\" = '/dev/null', output = " + name + "}"), name);
  }
  EXPECT_EQ(file_written("c.toml", "import = { orders = 'ö€' }\r\noutput = 0.50\r\n"), "0.50");
}

TEST_F(Config, ReadsIni) {
  EXPECT_EQ(file_written("c.ini", "; nightly\n[DEFAULT]\nprices\noutput=O'Hare;1.json # it's ours"), "O'Hare;1.json");
  EXPECT_EQ(file_written("c.ini", "[solve] ; nightly\nsplit = units\noutput = \"plan#7, b.json\""), "plan#7, b.json");
  EXPECT_EQ(file_written("c.ini", R"(output = "C:\temp")"), R"(C:\temp)");
  EXPECT_EQ(seed_of("c.ini", "seed = 18446744073709551615"), "18446744073709551615");
}

TEST_F(Config, ATomlFileThatIsOnlyIniIsReadWithAWarning) {
  write("c.toml", "seed = 2\nobjective = profit");
  EXPECT_TRUE(
      exits("domsolve solve batch.json --config c.toml", 0, "c.toml is not TOML, so it is read as INI: line 2"));
}

TEST_F(Config, WhatIsNeitherIsRefusedByLine) {
  for (const char* line : {"output = \"plan.json", "output = \"a\"b", "effort = [1,", "= 12"}) {
    write("c.toml", std::string("seed = 1\n") + line);
    EXPECT_TRUE(exits("domsolve solve batch.json --config c.toml", 2, "c.toml: line 2: ")) << line;
  }
  EXPECT_TRUE(
      exits("(yes a. | head -n 300000 | tr -d '\\n'; echo b = 1) > c.toml\n"
            "domsolve solve batch.json --config c.toml 2> /dev/null",
            2));
  EXPECT_EQ(files(), (Names{"batch.json", "c.toml"}));
}

}  // namespace
}  // namespace domsolve
