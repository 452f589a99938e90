#!/usr/bin/env bash
# Installs the packages that are missing, builds everything and runs the tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

install_missing "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
configure build -DDOMSOLVE_BUILD_TESTS=ON "$@"
build build
ctest --test-dir build --parallel "$(job_count)" --output-on-failure --no-tests=error
