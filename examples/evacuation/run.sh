#!/bin/bash
# Starts an RTI on a free port, evacuates a square of six partitions on it, and stops it.
# Usage: run.sh BUILD-DIRECTORY [FLAG]...
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY [FLAG]...}
fom=$(dirname "$0")/evacuation.xml
# shellcheck source=examples/with-rti.sh
source "$(dirname "$0")/../with-rti.sh"

partitions=6
for partition in $(seq "$partitions"); do
    "$build/examples/evacuation/evacuation" "${@:2}" "$fom" "$partition" "$partitions" &
done
await_federates "$partitions"
