#!/bin/bash
# For the examples' scripts to source: starts the RTI of $build on a free port and points HALYARD_SETTINGS at it.
# Whatever still runs when the script exits is stopped.

scratch=$(mktemp -d)
servers=()

clean_up() {
    local status=$? running
    mapfile -t running < <(jobs -pr)
    ((${#running[@]} == 0)) || kill "${running[@]}" 2>/dev/null || true
    wait
    ((status == 0)) || { echo "The example failed. The RTI's log:" && cat "$scratch/log"; } >&2
    rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 1' INT TERM HUP

is_ready() (
    [[ $url ]] && exec 3<>"/dev/tcp/127.0.0.1/${url##*:}" || exit 1
    printf 'GET /healthz HTTP/1.0\r\nHost: %s\r\n\r\n' "${url#http://}" >&3
    read -r -t 5 _ code _ <&3 && [[ $code == 200 ]]
)

# start_server NAME COMMAND... runs a `halyard` command on a free port, waits until it is ready, and sets $url.
start_server() {
    local output=$scratch/$1.output deadline=$((SECONDS + 30))
    touch "$output"
    "${build:?}/bin/halyard" "${@:2}" --listen 127.0.0.1:0 --data "$scratch/$1" >"$output" 2>>"$scratch/log" &
    servers=("$!" "${servers[@]}")
    until url=$(sed -n 's/^listening on //p' "$output") && is_ready; do
        kill -0 "${servers[0]}" 2>/dev/null && ((SECONDS < deadline)) || exit 1
        sleep 0.05
    done
}

# Waits for this many federates, and then stops the servers, newest first. The first process to fail ends the script.
await_federates() {
    for _ in $(seq "$1"); do
        wait -n
    done
    for server in "${servers[@]}"; do
        kill "$server"
        wait "$server"
    done
}

start_server rti up
export HALYARD_SETTINGS=index=$url
