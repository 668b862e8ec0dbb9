#!/bin/sh
# Start the team in the background, one process for each player.
#
#   start.sh HOST [PORT] [options of `eleven start`, such as --platform mujoco]
#   start.sh --prepare        once beforehand, while this folder is writable: compile for this machine
set -eu
here=$(dirname "$(readlink -f "$0")")
. "$here/team/tournament.sh"

python=${ELEVEN_PYTHON:-$here/.venv/bin/python}
[ -n "${ELEVEN_PYTHON:-}" ] || [ -x "$python" ] || python=python3
export PYTHONPATH="$here${PYTHONPATH:+:$PYTHONPATH}"

case ${1:-} in
    --prepare) exec "$python" -P -m eleven start "$@" ;;
    -h | --help) sed -n '2,5s/^# \{0,1\}//p' "$0"; exit ;;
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
"$detach" "$python" -P -X "$mark" -m eleven start --processes --wait 60 "$@" </dev/null >"$log" 2>&1 &
started=$!
: >"$state/$started.pid"

# Stay only long enough to pass on an early error, such as a wrong team.yaml.
deadline=$(($(date +%s) + 3))
while [ "$(date +%s)" -lt "$deadline" ] && ! grep -q joined "$log"; do
    sleep 0.1
    if ! is_running "$started"; then
        cat "$log" >&2
        rm -f "$state/$started.pid"
        exit 1
    fi
done
echo "The team is starting. Its log is $log" 2>/dev/null || true
