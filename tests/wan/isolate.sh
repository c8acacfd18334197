#!/bin/bash
# isolate.sh COMMAND...: runs it with a network and a process table of its own. So it reaches nothing outside, and when
# it ends, in whatever way, the kernel ends all that it started and frees the namespaces that they held.
set -euo pipefail

isolated=(unshare --net --pid --fork --kill-child --mount-proc)
if ((EUID != 0)) || ! "${isolated[@]}" true; then
    echo "This builds its sites in network namespaces, so it needs root, and in a container also --privileged." >&2
    exit 1
fi
PATH=$PATH:/usr/sbin exec setpriv --pdeathsig KILL "${isolated[@]}" sh -c 'ip link set lo up && exec "$@"' sh "$@"
