#!/usr/bin/env bash
# Runs video, sound effects and a PivotViewer together in one window, and fails on a crash, on growth or on drift.
#   scripts/soak.sh [MINUTES]     30 by default
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${APP_PACKAGES[@]}" "${DESKTOP_PACKAGES[@]}" ffmpeg time
dotnet build tests/Benchmarks -c Release -v quiet -o artifacts/soak >&2

# The soak starts and restarts a sound server of its own at this address.
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
scripts/desktop.sh env PULSE_SERVER="unix:$folder/socket" artifacts/soak/Benchmarks soak "${1-30}"
