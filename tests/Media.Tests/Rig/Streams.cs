namespace Footlight.Media.Tests;

/// <summary>HLS and DASH streams of numbered frames and a tone, made by the ffmpeg program.</summary>
internal static class Streams
{
    /// <summary>The heights and bit rates of <see cref="Ladder"/>.</summary>
    public static readonly (int Height, int BitRate)[] Rungs = [(32, 200_000), (64, 600_000), (128, 2_000_000)];

    private static readonly Lazy<string> MadeLadder = new(MakeLadder);

    /// <summary>A master playlist of 24 s in segments of 2 s, which are as large as it says.</summary>
    public static string Ladder => MadeLadder.Value;

    /// <summary>A playlist of segments of 1 s: list0.ts, list1.ts and so on.</summary>
    public static string Hls(double seconds = 4, string options = "", bool hasSound = true) =>
        Clips.Make("list.m3u8", $"{Inputs(seconds, hasSound)} -hls_time 1 -hls_playlist_type vod {options}");

    public static string Dash(string options = "", double seconds = 4) =>
        Clips.Make("list.mpd", $"{Inputs(seconds, hasSound: true)} -seg_duration 1 {options}");

    /// <summary>A media playlist's text. An entry is a tag, or a segment of 1 s.</summary>
    public static string List(params IEnumerable<string> entries) =>
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n"
        + string.Concat(entries.Select(entry => entry.StartsWith('#') ? $"{entry}\n" : $"#EXTINF:1,\n{entry}\n"));

    /// <summary>Asserts that a tone has been heard for so long, with no gap or click.</summary>
    public static void AssertToneIsWhole(PlayerRig rig, double seconds, int hertz = 440)
    {
        var sound = rig.Sink.Left;
        Assert.That((double)sound.Length / RecordingSink.Rate, Is.EqualTo(seconds).Within(0.06));
        var middle = sound[4800..^4800];
        Assert.That(rig.Sink.GapFrames, Is.Zero);
        Assert.That(Measures.Hertz(middle), Is.EqualTo(hertz).Within(0.2));
        Assert.That(Measures.LargestStep(middle), Is.LessThan(0.5 * Math.Tau * hertz / RecordingSink.Rate * 1.5));
        Assert.That(middle.Chunk(240).SkipLast(1).Min(Measures.Peak), Is.GreaterThan(0.4));
    }

    private static string Inputs(double seconds, bool hasSound) =>
        $"{Clips.Numbered(seconds)} {(hasSound ? Clips.Tone(seconds) : "")} {Clips.H264} -c:a aac";

    private static string MakeLadder()
    {
        var source = Clips.Make("source.mp4", Inputs(24, hasSound: true));
        var folder = Path.GetDirectoryName(source)!;
        var master = "#EXTM3U\n";
        byte[] stuffing = [0x47, 0x1F, 0xFF, 0x10, .. new byte[184]];
        foreach (var (height, bitRate) in Rungs)
        {
            var options = $"-s {4 * height}x{height} {Clips.H264} -c:a copy -hls_time 2 -hls_playlist_type vod";
            Tool.Run(
                "ffmpeg",
                ["-v", "error", "-i", source, .. options.Split(' '), Path.Combine(folder, $"{height}p.m3u8")]
            );
            foreach (var segment in Directory.GetFiles(folder, $"{height}p*.ts"))
            {
                var missing = (bitRate / 4 - (int)new FileInfo(segment).Length) / stuffing.Length;
                File.AppendAllBytes(
                    segment,
                    [.. Enumerable.Repeat(stuffing, Math.Max(0, missing)).SelectMany(packet => packet)]
                );
            }
            master += $"#EXT-X-STREAM-INF:BANDWIDTH={bitRate},RESOLUTION={4 * height}x{height}\n{height}p.m3u8\n";
        }
        File.WriteAllText(Path.Combine(folder, "master.m3u8"), master);
        return Path.Combine(folder, "master.m3u8");
    }
}
