#!/usr/bin/env bash
# Runs the win-x64 builds of the Audio and Pivot tests, and of the samples' windowless commands, under Wine. Needs root.
# VideoPlayer needs FFmpeg for Windows: put its DLLs in artifacts/wine/ffmpeg. Without them, its message is checked.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
out=artifacts/wine

case "${1-}" in
  '')
    for project in tests/{Audio,Pivot}.Tests samples/{VideoPlayer,SoundLab,PivotBrowser}; do
      dotnet publish "$project" -c Release -r win-x64 --self-contained -o "$out/${project##*/}" -v quiet
    done
    # The .NET runtime can abort under Wine with "Internal CLR error", for no known cause. Debian 13 has the newer Wine.
    exec scripts/in-debian.sh trixie scripts/test-wine.sh --in-debian
    ;;
  --in-debian)
    install_packages "${DESKTOP_PACKAGES[@]}" wine wine64 fonts-wine fonts-dejavu-core
    exec scripts/desktop.sh scripts/test-wine.sh --on-desktop
    ;;
esac

export WINEPREFIX=$PWD/$out/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mshtml=' TESTINGPLATFORM_TELEMETRY_OPTOUT=1
cd "$out"
trap 'wineserver --kill' EXIT
# Wine would offer to download Mono.
WINEDLLOVERRIDES='mscoree,mshtml=' wine winecfg -v win10
run() { timeout 15m wine "$1/$1.exe" "${@:2}" </dev/null | cat; }

status=0
run Audio.Tests --no-ansi --progress off || status=1
run Pivot.Tests --no-ansi --progress off || status=1

rm -f out.*
printf 'RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1f\0\0\x80\x3e\0\0\2\0\x10\0data\4\0\0\0\0\x40\0\xc0' >tick.wav
run SoundLab render tick.wav out.wav --loop --seconds 1 --pitch -1 --tempo 1.5
run SoundLab latency
run PivotBrowser --snapshot out.png --export out.csv --print out.pdf
run PivotBrowser out.csv --summary | grep -o '^{"items":118,"inScope":118'
test -s out.wav -a -s out.png -a -s out.pdf

if [ -d ffmpeg ]; then
  FOOTLIGHT_FFMPEG=$(winepath -w ffmpeg) run VideoPlayer --snapshot out.frame.png --stats
else
  { run VideoPlayer --snapshot out.frame.png 2>&1 || true; } | grep 'winget install'
fi
[ $status -ne 0 ] || echo "The Windows builds work under Wine."
exit $status
