#!/bin/bash
# Starts an RTI with two Local Services on free ports, runs the tanks on it, and stops it.
# Usage: run.sh BUILD-DIRECTORY [--seed N] [ROW]...
set -euo pipefail

build=${1:?usage: run.sh BUILD-DIRECTORY [--seed N] [ROW]...}
# shellcheck source=examples/with-rti.sh
source "$(dirname "$0")/../with-rti.sh"

first=$url
start_server second serve local --index "$first"
"$build/examples/tanks/tanks" "$(dirname "$0")/tanks.xml" "$first" "$url" "${@:2}" &
await_federates 1
