#!/usr/bin/env bash
# Makes the clip that VideoPlayer embeds: stage lights, a title, speech and its subtitles.
# Needs Debian's ffmpeg (for its flite voice) and fonts-inter.
set -euo pipefail
out=$(cd "$(dirname "$0")/.." && pwd)/samples/VideoPlayer/Assets/Demo.mp4
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

seconds=13
lines=("This is Footlight." "It plays video at any speed." "Faster or slower, my voice keeps its pitch." "Try the speed button below.")
starts=(0.8 2.9 5.7 9.7 12.4)
inputs=()
mix=""
for i in "${!lines[@]}"; do
  echo "${lines[i]}" >"$i.txt"
  inputs+=(-f lavfi -i "flite=textfile=$i.txt:voice=slt")
  mix+="[$i]adelay=${starts[i]}s[s$i];"
  printf '%d\n00:00:%06.3f --> 00:00:%06.3f\n%s\n\n' $((i + 1)) "${starts[i]}" "${starts[i + 1]}" "${lines[i]}" >>speech.srt
done
ffmpeg -v error "${inputs[@]}" -filter_complex "${mix}[s0][s1][s2][s3]amix=4:normalize=0,apad,atrim=0:$seconds,aresample=32000,volume=1.3" speech.wav

# Five lamps along the foot of the picture, each with a swaying beam. x and y count in heights, y from the bottom.
light() {
  local sum=0 i weight x=0 y='(1.04-Y/H)'
  for i in 0 1 2 3 4; do
    weight=$1
    shift
    x="(X/H-0.17-0.36*$i)"
    sum+="+$weight*(0.62*exp(-pow(($x-$y*0.34*sin(T*0.8+$i*1.9))/(0.025+0.17*$y),2)-2.1*$y)+0.9*exp(-pow($x/0.06,2)-pow($y/0.07,2)))"
  done
  echo "$sum"
}
expose() { echo "255*(1-exp(-2.1*($1+$2)))"; }
lights="color=s=320x180:r=30:d=$seconds,format=gbrp,geq=r='$(expose 0.02 "$(light 1.0 0.25 1.2 0.2 1.0)")'"
lights+=":g='$(expose 0.02 "$(light 0.2 0.35 0.62 0.7 0.25)")':b='$(expose '0.06+0.05*Y/H' "$(light 0.45 1.3 0.14 0.9 0.8)")'"
title="drawtext=fontfile=$(fc-match -f '%{file}' Inter:bold):text=Footlight:fontsize=132:fontcolor=white:x=(w-tw)/2:y=h*0.3"
tagline="drawtext=fontfile=$(fc-match -f '%{file}' Inter):text='Video, sound and PivotViewer for .NET':fontsize=32:fontcolor=white@0.85:x=(w-tw)/2:y=h*0.3+158"

ffmpeg -v error -y -f lavfi -i "$lights" -i speech.wav -i speech.srt \
  -vf "scale=1280:720:flags=bicubic:out_color_matrix=bt709,format=yuv420p,$title,$tagline" \
  -c:v libx264 -preset veryslow -crf 29 -aq-mode 3 -g 130 -colorspace bt709 -color_primaries bt709 -color_trc bt709 \
  -c:a aac -b:a 40k -c:s mov_text -metadata:s:s language=eng -metadata title=Footlight -movflags +faststart "$out"
wc -c "$out"
