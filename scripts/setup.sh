# shellcheck shell=bash
# Sourced by the scripts that build: the Debian packages of each job, and how to install and build.
# docs/development.md says what each package is for.
# shellcheck disable=SC2034  # the lists are for the scripts that source this one

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config coinor-libclp-dev libtbb-dev nlohmann-json3-dev robin-map-dev
  libcli11-dev libtomlplusplus-dev libspdlog-dev libcsv-dev libicu-dev zlib1g-dev libboost-dev libzip-dev libexpat1-dev
  weather-util-data)
TEST_PACKAGES=(libgtest-dev libgmock-dev libbenchmark-dev jq python3-jsonschema coinor-cbc acl)
PACKAGING_PACKAGES=(dpkg-dev file git groff-base jq)
FUZZ_PACKAGES=(clang libclang-rt-dev)

FUZZERS=(batch plan csv solve)
FUZZ_FLAGS=(-max_len=16384 -timeout=60)

# Prints the files that a fuzzer starts from.
fuzz_seeds() {
  case $1 in
    batch | solve) printf '%s\n' testdata/*.json testdata/v*/batch.json tests/fuzz/seeds/batch/* ;;
    plan) printf '%s\n' testdata/v*/plan*.json ;;
    csv) printf '%s\n' tests/fuzz/seeds/csv/* ;;
  esac
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "There is no sudo here. As root, run: $*" >&2
    return 1
  fi
}

install_missing() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed. The equivalents of these are needed: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}" >&2
  # One broken source in the machine's list need not stop the install.
  [[ -v lists_are_fresh ]] || as_root apt-get -qq update >&2 || true
  lists_are_fresh=1
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --yes --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# One job for each core, as far as there is a gigabyte for each. JOBS overrides it.
job_count() {
  local cores gigabytes
  cores=$(nproc)
  gigabytes=$(awk '/^MemTotal/ { print int($2 / 1e6) }' /proc/meminfo)
  echo "${JOBS:-$((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))}"
}

# configure FOLDER [CMAKE FLAGS]
configure() {
  local folder=$1 first_time=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    first_time=(-G Ninja)
    if command -v ccache >/dev/null; then first_time+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  cmake -S . -B "$folder" --log-level=WARNING "${first_time[@]}" "$@"
}

# build FOLDER [TARGETS]
build() {
  cmake --build "$1" --parallel "$(job_count)" ${2:+--target} "${@:2}"
}
