#!/bin/sh
# link.sh MBITS COMMAND...: runs a command in a network namespace whose loopback carries that many Mbit/s in all.
# shellcheck disable=SC2016
PATH=$PATH:/usr/sbin exec unshare --user --map-root-user --net sh -ec '
    ip link set lo up mtu 1500
    tc qdisc add dev lo root tbf rate "$1mbit" burst 16k latency 50ms
    shift
    exec "$@"' link.sh "$@"
