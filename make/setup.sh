#!/bin/bash
# Installs those of the Debian packages that are missing. Usage: setup.sh PACKAGE|ALTERNATIVE...
set -euo pipefail

give_up() {
    printf 'make setup: %s\n' "$@" >&2
    exit 1
}

is_installed() {
    local alternatives
    IFS='|' read -r -a alternatives <<<"$1"
    grep -qx installed <(dpkg-query --show --showformat '${db:Status-Status}\n' "${alternatives[@]}" 2>/dev/null)
}

missing=()
for package in "$@"; do
    is_installed "$package" || missing+=("${package%%|*}")
done
((${#missing[@]})) || exit 0

command -v apt-get >/dev/null ||
    give_up "there is no apt here. Install what Debian 12 calls these, and then run make without \`setup\`:" "${missing[*]}"

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
    command -v sudo >/dev/null ||
        give_up "there is no sudo here. Run this as root:" "apt-get update && apt-get install ${missing[*]}"
    as_root=(sudo "${as_root[@]}")
fi

echo "Installing ${missing[*]}"
# One broken source of packages need not be the one that has ours.
"${as_root[@]}" apt-get update -q || true
"${as_root[@]}" apt-get install -q --yes --no-install-recommends "${missing[@]}"
