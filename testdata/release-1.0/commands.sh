#!/usr/bin/env bash
# Every flag, choice and exit code of release 1.0, and its files of flags. Run it in a copy of this folder.
set -euo pipefail

exits() {
  local code=0
  domsolve "${@:2}" >/dev/null || code=$?
  [[ $code == "$1" ]] || { echo "exit $code, not $1: ${*:2}" >&2 && return 1; }
}

: >empty.toml
common=(--threads 2 --config empty.toml -v --verbose -q --quiet --log-format text --log-format json)
read=(--strict --max-input-mb 1 "${common[@]}")
plan=(rules.json rules.lines.plan.json)

for model in "cost lines auto" "profit none paper" "cost units greedy"; do
  read -r objective split algorithm <<<"$model"
  exits 0 solve retail.json -o new.json --csv new.csv --objective "$objective" --split "$split" \
    --algorithm "$algorithm" --epsilon 0.2 --seed 18446744073709551615 --effort 0 --gap 0.5 --prices --allow-shortage \
    "${read[@]}"
  exits 0 check retail.json new.json "${read[@]}"
done
exits 3 solve --whole-orders --time-limit 0.2 --output=new.json <rules.json
exits 4 check retail.json rules.lines.plan.json
exits 2 solve columns.csv
exits 1 solve retail.json -o missing/new.json

exits 0 explain "${plan[@]}" --order "$(jq -r '.shipments[0].order' rules.lines.plan.json)" -o new.txt --json --all \
  "${read[@]}"
exits 0 report "${plan[@]}" --output new.html "${read[@]}"
exits 0 diff retail.greedy.plan.json retail.lines.plan.json -o new.txt --tolerance 0 --json --all --max-input-mb 1 \
  "${common[@]}"
exits 4 diff retail.lines.plan.json retail.greedy.plan.json
exits 0 export retail.json -o new.mps --objective cost --split units --whole-orders --min-fill 3 "${read[@]}"
exits 0 export retail.json --maximize-fill
exits 0 schema batch -o new.json "${common[@]}"
exits 0 schema plan
for kind in "none retail" "lines wholesale" "units retail"; do
  exits 0 generate -o new.json --orders 5 --stores 3 --items 40 --lines 2 --cover 1.5 --plant "${kind% *}" \
    --trade "${kind#* }" --rules --seed 2 "${common[@]}"
done

tables=()
for table in orders inventory stores rates items; do tables+=("--$table" "$TESTDATA/csv/$table.csv"); done
exits 0 import "${tables[@]}" -o new.json --column orders.item=item --decimal point --decimal rates=point \
  --delimiter , --delimiter orders=comma --encoding items=utf-8 "${read[@]}"

for kind in toml ini; do
  domsolve import "${tables[@]}" --config flags.$kind | cmp - new.json
  domsolve solve retail.json --config flags.$kind
  jq -e '.model | [.objective, .split, .whole_orders, .seed] == ["profit", "units", true, 7]' "$kind plan.json"
done
