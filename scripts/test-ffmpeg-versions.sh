#!/usr/bin/env bash
# Runs the Media tests against the FFmpeg of several Debian suites: 5.1 (bookworm), 7.1 (trixie) and 9.0 (forky). Needs root.
#   scripts/test-ffmpeg-versions.sh [SUITE...]
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

if [ "${1-}" = --inside ]; then
  install_packages "${MEDIA_TEST_PACKAGES[@]}"
  ffmpeg -version | sed -n 1p
  exec scripts/desktop.sh dotnet test tests/Media.Tests/bin/Release/net10.0/Media.Tests.dll
fi

[ $# -gt 0 ] || set -- bookworm trixie forky
dotnet build tests/Media.Tests -c Release -v quiet
status=0
for suite; do
  scripts/in-debian.sh "$suite" scripts/test-ffmpeg-versions.sh --inside || status=1
done
exit $status
