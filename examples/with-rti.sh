#!/bin/bash
# For the examples' scripts to source: starts the RTI of $build on a free port and points HALYARD_SETTINGS at it.
# Whatever still runs when the script exits is stopped.

scratch=$(mktemp -d)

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
    url=$(sed -n 's/^listening on //p' "$scratch/output")
    [[ $url ]] && exec 3<>"/dev/tcp/127.0.0.1/${url##*:}" || exit 1
    printf 'GET /healthz HTTP/1.0\r\nHost: %s\r\n\r\n' "${url#http://}" >&3
    read -r -t 5 _ code _ <&3 && [[ $code == 200 ]]
)

# Waits for this many federates, and then stops the RTI. The first process to fail ends the script.
await_federates() {
    for _ in $(seq "$1"); do
        wait -n
    done
    kill "$rti"
    wait "$rti"
}

touch "$scratch/output"
"${build:?}/bin/halyard" up --listen 127.0.0.1:0 --data "$scratch/data" >"$scratch/output" 2>"$scratch/log" &
rti=$!
until is_ready; do
    kill -0 "$rti" 2>/dev/null && ((SECONDS < 30)) || exit 1
    sleep 0.05
done
HALYARD_SETTINGS=$(sed -n 's/^listening on /index=/p' "$scratch/output")
export HALYARD_SETTINGS
