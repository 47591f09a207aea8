#!/bin/bash
# Makes Pivot/Maps/world-outlines.txt from the 1:50m countries of npm's world-atlas, which are Natural Earth's.
#   npm pack world-atlas && tar xf world-atlas-*.tgz && scripts/make-world-outlines.sh package/countries-50m.json
set -euo pipefail
source=${1:?Name the countries-50m.json of world-atlas.}
target=$(dirname "$0")/../Pivot/Maps/world-outlines.txt

{
  echo "# Made with Natural Earth (naturalearthdata.com), 1:50m, public domain; by way of world-atlas."
  echo "# A line is an outline: L for land, H for a hole in the land before it, B for a border. Then come a longitude"
  echo "# and a latitude in fiftieths of a degree, and the steps to each next point. Longitudes run on past 180."
  jq -r '
    .transform as $t
    | [.arcs[] | [foreach .[] as $d ([0, 0]; [.[0] + $d[0], .[1] + $d[1]])
        | [(.[0] * $t.scale[0] + $t.translate[0]) * 50, (.[1] * $t.scale[1] + $t.translate[1]) * 50] | map(round)]] as $arcs
    | def points: [.[] | if . < 0 then $arcs[-1 - .] | reverse else $arcs[.] end | .[]];
      def unwrap: if . > 9000 then . - 18000 elif . < -9000 then . + 18000 else . end;
      def line($kind): . as $p
        | [range(1; length) | [($p[.][0] - $p[. - 1][0] | unwrap), $p[.][1] - $p[. - 1][1]] | select(. != [0, 0])]
        | select(length > 0) | [$kind, $p[0][], .[][]] | map(tostring | sub("^-0$"; "0")) | join(" ");
      (.objects.land.geometries[].arcs[] | (.[0] | points | line("L")), (.[1:][] | points | line("H"))),
      ([.objects.countries.geometries[].arcs | flatten | map(if . < 0 then -1 - . else . end) | unique[]]
        | group_by(.)[] | select(length > 1) | $arcs[.[0]] | line("B"))
  ' "$source"
} >"$target"
