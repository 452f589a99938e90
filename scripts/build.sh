#!/usr/bin/env bash
# Installs the packages that are missing, builds build/domsolve and solves a sample. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

install_missing "${BUILD_PACKAGES[@]}"
configure build "$@"
build build domsolve manual domsolve_shared
echo "build/domsolve solve testdata/sample.json"
build/domsolve solve testdata/sample.json
