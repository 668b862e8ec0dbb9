#!/bin/sh
# End the teams that start.sh in this folder has started, and no others.
set -eu
PATH=${PATH:+$PATH:}/usr/bin:/bin
here=$(dirname "$(readlink -f "$0")")
. "$here/team/tournament.sh"

for file in "$state"/*.pid; do
    [ -O "$file" ] || continue
    end_team "$(basename "$file" .pid)"
    rm -f "$file"
done
