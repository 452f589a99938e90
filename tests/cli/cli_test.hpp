#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "support/process.hpp"

namespace domsolve {

// A sandbox that holds batch.json, which ships in full.
class CliTest : public testing::Test, protected Sandbox {
 protected:
  using Names = std::vector<std::string>;

  CliTest() { write("batch.json", file_text(DOMSOLVE_SOURCE_DIR "/testdata/sample.json")); }

  // Whether the script ends with that code, and with that text somewhere on standard error.
  testing::AssertionResult exits(const std::string& script, int code, const std::string& message = "") {
    const Outcome outcome = run(script);
    if (outcome.exit_code == code && outcome.err.find(message) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << script << "\nexit " << outcome.exit_code << "\n"
                                       << outcome.err << outcome.out;
  }

  // Standard output, of a script in which every command must succeed.
  std::string output_of(const std::string& script) {
    const Outcome outcome = run("set -eo pipefail\n" + script);
    EXPECT_EQ(outcome.exit_code, 0) << script << "\n" << outcome.err;
    return outcome.out;
  }

  // The command, with that library of tests/cli/mocks preloaded. AddressSanitizer would rather be loaded first.
  static std::string domsolve_with(const std::string& mock) {
    return "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$(dirname \"$(type -P domsolve)\")/mocks/" +
           mock + ".so domsolve";
  }

  // A script that runs this one where it may mount what it likes, unseen by any other process.
  std::string with_own_mounts(const std::string& script) {
    write("../mounting.sh", "set -eo pipefail\n" + script);
    return "unshare --map-root-user --mount bash ../mounting.sh";
  }
  bool can_mount() { return run(with_own_mounts("mount -t tmpfs none .")).exit_code == 0; }
};

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no " << part << " in:\n" << text;
}

}  // namespace domsolve
