#!/bin/sh
# Start the team in the background, one process for each player. It returns once all are on the field.
# If the team cannot play, it says why and ends with status 1.
#
#   start.sh HOST [PORT] [options of `eleven start`, such as --name Alpha]
#   start.sh --prepare        unless packed: compile for this machine, while this folder is writable
set -eu
PATH=${PATH:+$PATH:}/usr/bin:/bin
here=$(dirname "$(readlink -f "$0")")
. "$here/team/tournament.sh"

case $here in
    *:*) # it separates the folders in which Python and the system look for libraries
        echo "The team cannot play from $here, since that path has a colon. Rename or move the folder." >&2
        exit 1
        ;;
esac

case ${1:-} in
    --prepare)
        is_packed || become_team "" "$@"
        echo "A packed team is compiled already."
        exit
        ;;
    -h | --help) sed -n '2,6s/^# \{0,1\}//p' "$0"; exit ;;
    '' | -*) ;;
    *)
        host=$1
        shift
        case ${1:-} in
            '' | -*) set -- --host "$host" "$@" ;;
            *) set -- --host "$host" --port "$@" ;;
        esac
        ;;
esac

make_state_folder
log=$state/$(date +%Y-%m-%d_%H%M%S)_$$.log
: >"$log"
detach=$(command -v setsid || echo nohup)
become_team "$detach" --processes --wait 60 "$@" </dev/null >"$log" 2>&1 &
started=$!
: >"$state/$started.pid"

trap '' PIPE # nobody has to read what follows
shown=0      # lines of the log

# Pass on the log's new lines, except those that only tell of success.
show_news() {
    lines=$(($(wc -l <"$log")))
    [ "$lines" -gt "$shown" ] || return 1
    sed -n "$((shown + 1)),${lines}p" "$log" | grep -av '^[0-9:]* \[info' >&2 || true
    shown=$lines
}

give_up() {
    show_news || true
    echo "The team cannot play$1. Its log is $log" >&2 || true
    rm -f "$state/$started.pid"
    exit 1
}

patience=1200 # tenths of a second with no news; waiting for a server has its own limit, `--wait`
quiet=0
until grep -aq '^[0-9:]* \[info *\] team on the field' "$log"; do
    is_running "$started" || give_up ""
    if show_news || tail -n 1 "$log" | grep -aq 'waiting for the server'; then
        quiet=0
    elif [ $((quiet += 1)) -gt $patience ]; then
        end_team "$started"
        give_up ": nothing has happened for two minutes"
    fi
    sleep 0.1
done
show_news || true
echo "The team is on the field. Its log is $log" 2>/dev/null || true
