# shellcheck shell=sh
# What start.sh and kill.sh share. `$here` is their folder.

# One name for this user and this copy of the team. It is on the supervisor's command line, as `python -X MARK`.
mark=eleven-$(id -u)-$(printf %s "$here" | cksum | cut -d ' ' -f 1)

# Logs, and an empty file named after each supervisor's process id.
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

# Empty for a process that has ended.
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

# Process ids are used again, so a file alone proves nothing.
is_ours() {
    case $(command_line "$1") in
        *" -X $mark "*) return 0 ;;
        *) return 1 ;;
    esac
}
