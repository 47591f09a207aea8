#!/usr/bin/env bash
# Installs what the tests need, checks format and analyzers, and runs every test.
# Arguments go to dotnet test:  ./test.sh --filter Seeking
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

install_packages "${APP_PACKAGES[@]}" ffmpeg shellcheck \
  xvfb openbox xdotool dbus pulseaudio pulseaudio-utils libgl1 libgl1-mesa-dri \
  gcc libc6-dev libavcodec-dev libavformat-dev libavfilter-dev libva-dev \
  libsoundtouch1 poppler-utils

rm -rf artifacts/test-results
shellcheck -x .ci/run ./*.sh scripts/*.sh
dotnet build Media.sln -c Release -v quiet --disable-build-servers
Configuration=Release dotnet format Media.sln --verify-no-changes --no-restore

# Each project gets a desktop of its own, so that windows and sounds do not meet.
desktop=()
[ "$(uname)" != Linux ] || desktop=(scripts/desktop.sh)
status=0
for project in tests/*.Tests; do
  name=${project##*/}
  "${desktop[@]}" dotnet test "$project/bin/Release/net10.0/$name.dll" --blame-hang-timeout 5m --blame-hang-dump-type none \
    --results-directory artifacts/test-results --logger "trx;LogFileName=$name.trx" "$@" || status=1
done
exit $status
