#!/usr/bin/env bash
# Runs a command on a throwaway Linux desktop: a 1920x1080 X server with a window manager,
# a session bus, and PulseAudio with a null sink named "out" (record it from "out.monitor").
#   scripts/desktop.sh COMMAND [ARG...]
# Other systems have a desktop already, and the command runs on that.
set -euo pipefail
[ "$(uname)" = Linux ] || exec "$@"
dir=$(mktemp -d)
pids=()
trap 'kill "${pids[@]}" 2>/dev/null || true; wait 2>/dev/null; rm -rf "$dir"' EXIT

await() {
  for _ in $(seq 600); do
    "$@" >/dev/null 2>&1 && return
    sleep 0.05
  done
  echo "desktop.sh: timed out on: $*" >&2
  exit 1
}

unset WAYLAND_DISPLAY
export XDG_RUNTIME_DIR=$dir DBUS_SESSION_BUS_ADDRESS=unix:path=$dir/bus PULSE_SERVER=unix:$dir/pulse/native
export FOOTLIGHT_TEST_DESKTOP=1
Xvfb -displayfd 3 -screen 0 1920x1080x24 -nolisten tcp -noreset 3>"$dir/display" >/dev/null 2>&1 &
pids+=($!)
dbus-daemon --session --nofork --address="$DBUS_SESSION_BUS_ADDRESS" >/dev/null 2>&1 &
pids+=($!)
pulseaudio -n --daemonize=no --exit-idle-time=-1 -L module-native-protocol-unix \
  -L 'module-null-sink sink_name=out rate=48000 format=float32le norewinds=1' >/dev/null 2>&1 &
pids+=($!)
await test -s "$dir/display"
DISPLAY=:$(cat "$dir/display")
export DISPLAY
openbox --startup "touch $dir/wm" >/dev/null 2>&1 &
pids+=($!)
await test -e "$dir/wm"
await pactl info
"$@"
