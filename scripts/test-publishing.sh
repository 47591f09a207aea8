#!/usr/bin/env bash
# Publishes VideoPlayer trimmed and as Native AOT, fails on any trim warning about Footlight's code, and plays the demo in each.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${APP_PACKAGES[@]}" "${DESKTOP_PACKAGES[@]}" ffmpeg gcc libc6-dev

mkdir -p artifacts/published
for kind in PublishTrimmed PublishAot; do
  out=artifacts/published/$kind
  # The warnings are printed only when the trimmer really runs.
  rm -rf "$out" samples/VideoPlayer/obj/Release/net10.0/*/{linked,native}
  dotnet publish samples/VideoPlayer -c Release --use-current-runtime --self-contained -p:$kind=true -o "$out" -v quiet \
    -p:TrimmerSingleWarn=false -p:ILLinkTreatWarningsAsErrors=false -p:IlcTreatWarningsAsErrors=false | tee "$out.log"
  if grep -E 'IL[0-9]{4}: (Footlight|VideoPlayer)' "$out.log"; then
    exit 1
  fi
  stats=$(scripts/desktop.sh "$out/VideoPlayer" --start 10 --exit-at-end --stats)
  echo "$kind, $(du -shL --exclude='*.dbg' "$out" | cut -f1): $stats"
  grep -qE '"framesShown":[0-9]{2}' <<<"$stats"
done
echo "Both builds play."
