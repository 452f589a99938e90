#!/usr/bin/env bash
# Every flag and choice that release 1.1 added, with its exit codes. Run it in a copy of this folder.
set -euo pipefail

exits() {
  local code=0
  domsolve "${@:2}" >/dev/null || code=$?
  [[ $code == "$1" ]] || { echo "exit $code, not $1: ${*:2}" >&2 && return 1; }
}

: >empty.toml
read=(--strict --max-input-mb 1 --threads 2 --config empty.toml -v --verbose -q --quiet --log-format json)

exits 3 solve days.json --algorithm assigned -o new.json --csv new.csv "${read[@]}"
exits 0 check days.json new.json
exits 0 solve heavy.json --algorithm assigned
exits 0 solve heavy.json --start heavy.units.plan.json --split units --effort 0 "${read[@]}"
exits 0 export rates.json -o new.mps
exits 0 diff days.assigned.plan.json days.lines.plan.json
exits 4 diff days.lines.plan.json days.assigned.plan.json

for tariff in none distance postcodes; do
  exits 0 generate --orders 5 --stores 2 --tariff $tariff --horizon 2 --soft-rules --assigned --move-penalty 1 --replace 0.2
done

exits 0 import --orders orders.csv --inventory stock.csv --stores stores.csv --items items.csv --services services.csv \
  --tariff road=tariff.csv --zones road@Leeds=zones.csv --zones road@London=zones.csv --rules rules.csv --lanes lanes.csv \
  --postcodes postcodes.csv --where 'orders.Status!=Shipped' --set orders.quantity=1 --set orders.wait_penalty=0.5 \
  --column items.weight_kg=weight --unit items.weight_kg=g --ignore orders.Remark --fill-down --layout ours.layout \
  --today 2026-12-03 --dates orders=dmy --horizon 1 --oldest-first -o new.json "${read[@]}"
diff <(jq -S . imported.json) <(jq -S . new.json)
exits 0 import --orders "$TESTDATA/exports/workbook/orders.xlsx" --sheet orders=Orders --layout none --inventory stock.csv \
  --stores stores.csv --tariff tariff.csv --zones zones.csv

exits 0 solve imported.json -o new.plan.json
exits 0 prepare imported.json --postcodes postcodes.csv --assign-from new.plan.json -o new.json "${read[@]}"
jq -e '.version == 2 and all(.orders[].lines[]; has("assigned_store"))' new.json
