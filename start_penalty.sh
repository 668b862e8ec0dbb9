#!/bin/sh
# Start the goalkeeper and the taker for a penalty shoot-out. Add `--players 1` or `--players last` for one of them.
#
#   start_penalty.sh HOST [PORT] [options of `eleven start`]
PATH=${PATH:+$PATH:}/usr/bin:/bin
case " $* " in
    *" --players"*) ;;
    *) set -- "$@" --players 1,last ;;
esac
exec "$(dirname "$(readlink -f "$0")")/start.sh" "$@" --penalty
