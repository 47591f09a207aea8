#!/usr/bin/env bash
# Measures Footlight against its peers, side by side, after installing the ones that are missing.
#   ./bench.sh [video|sound|pivot]     with no argument, all three
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

suites=(video sound pivot)
[ $# -eq 0 ] || { suites=("$1"); shift; }

packages=("${APP_PACKAGES[@]}")
for suite in "${suites[@]}"; do
  case $suite in
    video) packages+=(ffmpeg mpv xvfb openbox dbus pulseaudio pulseaudio-utils) ;;
    sound) packages+=(libsoundtouch1) ;;
    pivot) packages+=(nodejs npm xvfb openbox dbus pulseaudio pulseaudio-utils) ;;
    *) echo "Usage: ./bench.sh [video|sound|pivot]" >&2; exit 1 ;;
  esac
done
install_packages "${packages[@]}"
dotnet build tests/Benchmarks -c Release -v quiet --disable-build-servers >&2

# OpenAL Soft renders to memory here, so it need not probe for devices or report on them.
export ALSOFT_DRIVERS=null ALSOFT_LOGLEVEL=0

for suite in "${suites[@]}"; do
  # The suites that open windows get a desktop of their own.
  desktop=()
  [ "$suite" = sound ] || [ "$(uname)" != Linux ] || desktop=(scripts/desktop.sh)
  "${desktop[@]}" tests/Benchmarks/bin/Release/net10.0/Benchmarks "$suite" "$@"
done
