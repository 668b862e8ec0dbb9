#!/bin/sh
# Start the goalkeeper and the taker for a penalty shoot-out. Add `--players 1` or `--players 11` for one of them.
#
#   start_penalty.sh HOST [PORT] [options of `eleven start`]
case " $* " in
    *" --players"*) ;;
    *) set -- "$@" --players 1,11 ;;
esac
exec "$(dirname "$(readlink -f "$0")")/start.sh" "$@" --penalty
