#!/usr/bin/env bash
# Makes the Debian package, then solves the sample outside the checkout: with the packaged command, through
# find_package, and through FetchContent from the git URL of this checkout (so from its last commit).
# The package is unpacked into a temporary folder, not installed.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh
checkout=$PWD

install_missing "${BUILD_PACKAGES[@]}" "${PACKAGING_PACKAGES[@]}"
configure build
build build domsolve manual domsolve_shared

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cpack --config build/CPackConfig.cmake -B "$work"
cp -r tests/package "$work/consumer"
cd "$work"
dpkg-deb --extract domsolve_*.deb root
prefix=$work/root/usr
sample=$prefix/share/domsolve/sample.json

expect() {
  if [[ $2 != "$3" ]]; then
    echo "$1: got '$2', expected '$3'" >&2
    exit 1
  fi
}

completions() (
  COMP_WORDS=(domsolve "$@")
  COMP_CWORD=$#
  set +e
  # shellcheck source=/dev/null
  source "$prefix/share/bash-completion/completions/domsolve"
  _domsolve
  echo "${COMPREPLY[*]}"
)

# consume FOLDER [CMAKE FLAGS]
consume() {
  cmake -S consumer -B "$1" -G Ninja --log-level=WARNING "${@:2}"
  build "$1" | tail -n 30
  "$1/consumer" "$sample" >"$1.json"
  cmp plan.json "$1.json"
  "$1/release_1_0" "$sample"
  "$1/release_1_1" "$sample"
}

echo "== the command from the package"
dpkg-deb --field domsolve_*.deb Depends | grep coinor-libclp
"$prefix/bin/domsolve" solve "$sample" -o plan.json
expect "status" "$(jq -r .status plan.json)" complete
"$prefix/bin/domsolve" schema plan | cmp - "$prefix/share/domsolve/schemas/plan.schema.json"
expect "man page warnings" "$(groff -man -Tutf8 -ww -z "$prefix/share/man/man1/domsolve.1" 2>&1)" ""
expect "completion of a subcommand" "$(completions so)" solve
expect "completion of a flag" "$(completions solve --obj)" --objective
expect "completion of a value" "$(completions solve --split '')" "none lines units"

echo "== find_package"
expect "C functions that the library exports" \
  "$(find "$prefix" -name libdomsolve.so -exec nm --dynamic --defined-only --format=just-symbols {} + | grep -v '^_Z')" ""
consume found -DCMAKE_PREFIX_PATH="$prefix"

echo "== FetchContent from a git URL"
# Unoptimised, to build sooner; the plan must be the same all the same.
consume fetched -DDOMSOLVE_URL="file://$checkout" -DDOMSOLVE_TAG="$(git -C "$checkout" rev-parse HEAD)" \
  -DDOMSOLVE_BUILD_APP=ON -DCMAKE_BUILD_TYPE=None
fetched/_deps/domsolve-build/domsolve solve "$sample" | cmp plan.json -
echo "The package works."
