#!/bin/bash
# Starts an RTI on a free port, runs a relay of four federates on it, each written to another API, and stops it.
# Usage: run.sh BUILD-DIRECTORY
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY}
here=$(dirname "$0")
# shellcheck source=examples/with-rti.sh
source "$here/../with-rti.sh"

"$build/examples/relay/starter" "$here/relay.fed" &
"$build/examples/relay/runner1516e" "$here/relay.fed" &
"$build/examples/relay/runner13" "$here/relay.fed" &
"${PYTHON:-/usr/bin/python3}" "$here/runner.py" "$url" "$here/relay.fed" &
await_federates 4
