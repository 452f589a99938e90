#!/usr/bin/env bash
# Builds one libFuzzer target with AddressSanitizer and UBSan, and runs it.
#
#   scripts/fuzz.sh batch|plan|csv|solve [SECONDS] [LIBFUZZER FLAGS...]
#
# It runs for ten minutes by default. The corpus grows in build-fuzz/corpus/, and an input that fails is saved in
# build-fuzz/findings/. Replay it with build-fuzz/tests/fuzz/TARGET_fuzzer FILE.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

target=${1:-}
if [[ " ${FUZZERS[*]} " != *" $target "* ]]; then
  echo "usage: $0 TARGET [SECONDS] [LIBFUZZER FLAGS...], where TARGET is one of: ${FUZZERS[*]}" >&2
  exit 2
fi
seconds=${2:-600}

build='build-fuzz'
install_missing "${BUILD_PACKAGES[@]}" "${FUZZ_PACKAGES[@]}"
configure $build -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None -DDOMSOLVE_BUILD_FUZZERS=ON \
  -DDOMSOLVE_SANITIZE=fuzzer-no-link,address,undefined -DDOMSOLVE_BUILD_APP=OFF -DDOMSOLVE_INSTALL=OFF
build $build "${target}_fuzzer"

corpus=$build/corpus/$target
mkdir -p "$corpus" $build/findings
fuzz_seeds "$target" | while read -r seed; do cp "$seed" "$corpus/${seed//\//-}"; done
exec "$build/tests/fuzz/${target}_fuzzer" -dict=tests/fuzz/words.dict "${FUZZ_FLAGS[@]}" \
  -max_total_time="$seconds" -artifact_prefix="$build/findings/$target-" -print_final_stats=1 "${@:3}" "$corpus"
