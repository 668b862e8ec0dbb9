# shellcheck shell=sh
# What start.sh and kill.sh share. `$here` is their folder.

# One name for this user and this copy of the team. It is on the supervisor's command line, as `python -X MARK`.
mark=eleven-$(id -u)-$(printf %s "$here" | cksum | cut -d ' ' -f 1)

# The state folder holds the logs, and an empty file named after each supervisor's process id.
for temporary in /tmp "${TMPDIR:-/tmp}" /var/tmp /dev/shm; do
    [ -w "$temporary" ] && break
done
state=$temporary/$mark

make_state_folder() {
    mkdir -m 700 "$state" 2>/dev/null || true
    if [ -L "$state" ] || [ ! -O "$state" ]; then
        echo "Cannot keep the team's log in $state. Remove it, or make /tmp writable." >&2
        exit 1
    fi
}

# Print the command line of a process, or nothing if it has ended.
command_line() {
    if [ -d /proc/self ]; then
        tr '\0' ' ' 2>/dev/null <"/proc/$1/cmdline"
    else
        ps -ww -o args= -p "$1"
    fi || true
}

is_running() {
    kill -0 "$1" 2>/dev/null && ! grep -qs '^State:.Z' "/proc/$1/status"
}

# Whether a process is a supervisor of this copy. Process ids are used again, so a file alone proves nothing.
is_ours() {
    case $(command_line "$1") in
        *" -X $mark "*) return 0 ;;
        *) return 1 ;;
    esac
}

# Ask the supervisor with this process id to end, and kill it after two seconds. Its players end with it.
end_team() {
    tries=20
    ! is_ours "$1" || kill "$1" || true
    while is_ours "$1" && [ $((tries -= 1)) -ge 0 ]; do
        sleep 0.1
    done
    ! is_ours "$1" || kill -9 "$1" || true
}

is_packed() {
    [ -f "$here/pack.json" ]
}

# Replace this shell with `eleven start`. The first argument is a program to run it through, or empty.
become_team() {
    through=$1
    shift
    if is_packed; then
        exec ${through:+"$through"} "$here/runtime/eleven" -X "$mark" "$@"
    fi
    python=${ELEVEN_PYTHON:-$here/.venv/bin/python}
    [ -n "${ELEVEN_PYTHON:-}" ] || [ -x "$python" ] || python=python3
    export PYTHONPATH="$here${PYTHONPATH:+:$PYTHONPATH}"
    exec ${through:+"$through"} "$python" -P -X "$mark" -m eleven start "$@"
}
