#!/bin/bash
# Starts an RTI on a free port, runs each federate of the supply chain as a process, and stops it. Fails unless every
# trace equals that of the run without an RTI.
# Usage: run.sh BUILD-DIRECTORY [FLAG]...
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY [FLAG]...}
chain=("$build/examples/supply-chain/supply-chain" "${@:2}")
list=$("${chain[@]}" --list)
[[ $list == factory* ]] || { echo "$list" && exit; } # --help
mapfile -t names <<<"$list"
# shellcheck source=examples/with-rti.sh
source "$(dirname "$0")/../with-rti.sh"

for name in "${names[@]}"; do
    "${chain[@]}" "$(dirname "$0")/supply-chain.xml" "$name" >"$scratch/$name.trace" &
done
await_federates ${#names[@]}

for name in "${names[@]}"; do
    "${chain[@]}" --work=0 --reference "$name" | diff - "$scratch/$name.trace"
    echo "$name: $(wc -l <"$scratch/$name.trace") lines of trace, as without an RTI"
done
sed -nE 's/^([0-9]+) (chooses .*)/On day \1 the factory \2./p; s/.* (extra cost of the year): (.*)/The \1 is \2./p' \
    "$scratch/factory.trace"
