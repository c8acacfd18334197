#!/bin/bash
# Starts an RTI on a free port, runs the partner and one process of the nomad after another, and stops it.
# Usage: run.sh BUILD-DIRECTORY
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY}
# shellcheck source=examples/with-rti.sh
source "$(dirname "$0")/../with-rti.sh"

nomad=$build/examples/nomad/nomad
fom=$(dirname "$0")/nomad.xml
luggage=$scratch/luggage

wander() {
    "$nomad" start "$fom" "$luggage"
    while [[ -e $luggage ]]; do
        "$nomad" resume "$luggage"
    done
}

"$nomad" partner "$fom" &
wander &
await_federates 2
