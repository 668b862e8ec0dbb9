#!/bin/sh
# End the teams that start.sh in this folder has started, and no others.
set -eu
here=$(dirname "$(readlink -f "$0")")
. "$here/team/tournament.sh"

for file in "$state"/*.pid; do
    [ -O "$file" ] || continue
    pid=$(basename "$file" .pid)
    tries=20
    ! is_ours "$pid" || kill "$pid" || true
    while is_ours "$pid" && [ $((tries -= 1)) -ge 0 ]; do
        sleep 0.1
    done
    ! is_ours "$pid" || kill -9 "$pid" || true
    rm -f "$file"
done
