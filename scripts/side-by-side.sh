#!/bin/sh
# Opens the DMI and the EVC side by side in tmux, or says what to type where that cannot be done.
set -eu
cd "$(dirname "$0")/.."

by_hand() {
	printf '%s Open two terminals in this folder and type, in either order:\n\n' "$1"
	printf '  bin/evcsim\n  bin/dmi\n\nOr see both in one terminal: make demo\n'
	exit 0
}

# A pane stays open after an error, so that its message can be read.
pane() { echo "bin/$1 || { echo 'Press Enter to close.'; read line; }"; }

command -v tmux >/dev/null 2>&1 || by_hand "tmux is not installed."
[ -t 0 ] && [ -t 1 ] || by_hand "This is no terminal."

# Each program needs 80 columns. In a narrower terminal each gets a window: Ctrl-b n changes over.
size=$(stty size)
if [ "${size#* }" -gt 160 ]; then second="split-window -h"; else second="new-window -n evcsim"; fi
if [ -n "${TMUX:-}" ]; then first=new-window; else first=new-session; fi

# shellcheck disable=SC2086 # $second is a command and its flags.
exec tmux "$first" -n dmi -c "$PWD" sh -c "$(pane dmi)" \; $second -d -c "$PWD" sh -c "$(pane evcsim)"
