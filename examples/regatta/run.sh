#!/bin/bash
# Starts an RTI on a free port, sails a regatta of four federates on it, and stops it.
# Usage: run.sh BUILD-DIRECTORY
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY}
fom=$(dirname "$0")/regatta.xml
# shellcheck source=examples/with-rti.sh
source "$(dirname "$0")/../with-rti.sh"

echo "Three boats and a race committee, each a process of its own, meet on seven services."
"$build/examples/regatta/committee" "$fom" 3 &
"$build/examples/regatta/boat" "$fom" Albatross 270 340 290 &
"$build/examples/regatta/boat" "$fom" Curlew 245 385 300 &
"$build/examples/regatta/boat" "$fom" Petrel 230 350 410 &
await_federates 4
