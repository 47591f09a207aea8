using System.Text;
using System.Text.RegularExpressions;
using static Footlight.Media.Tests.ScriptedSource;

namespace Footlight.Media.Tests;

public class StreamSourceTests
{
    private static readonly MediaStreamFormat H264 = MediaStreamFormat.H264();

    private static PlayerRig Open(MediaStreamSource source, Action<MediaPlayer>? configure = null) =>
        PlayerRig.Open(new MediaSource(source), configure);

    private static MediaStreamSample Sample(MediaStreamFormat format, double seconds, byte[] data) =>
        new(format, TimeSpan.FromSeconds(seconds), data);

    private static IEnumerable<MediaStreamSample> Endless(
        MediaStreamFormat format,
        double interval,
        Func<byte[]> data
    ) => Enumerable.Range(0, int.MaxValue).Select(i => Sample(format, i * interval, data()));

    /// <summary>The packets of a file's track, as the ffmpeg program gives them.</summary>
    private static List<MediaStreamSample> SamplesOf(string path, string track, MediaStreamFormat format)
    {
        string[] copy = ["-v", "error", "-copyts", "-i", path, "-map", $"0:{track}", "-c", "copy", "-f"];
        var bytes = Tool.Run("ffmpeg", [.. copy, "data", "-"]).Bytes;
        var table = Tool.Run("ffmpeg", [.. copy, "framecrc", "-"]).Output;
        var timeBase = double.Parse(Regex.Match(table, @"#tb 0: 1/(\d+)").Groups[1].Value, null);
        List<MediaStreamSample> samples = [];
        foreach (var line in table.Split('\n').Where(line => line.StartsWith('0')).Select(line => line.Split(',')))
        {
            var size = int.Parse(line[4], null);
            samples.Add(Sample(format, long.Parse(line[2], null) / timeBase, bytes[..size]));
            bytes = bytes[size..];
        }
        return samples;
    }

    private static IEnumerable<MediaStreamSample> Interleave(
        List<MediaStreamSample> video,
        List<MediaStreamSample> sound
    ) =>
        new[] { video, sound }
            .SelectMany(track => track.Select((sample, i) => (Sample: sample, Place: (double)i / track.Count)))
            .OrderBy(entry => entry.Place)
            .Select(entry => entry.Sample);

    [Test]
    public async Task A_real_player_plays_an_apps_samples_to_their_end_and_closes_the_source()
    {
        var source = Seekable(0.4);
        var ended = new TaskCompletionSource();
        await using (var player = new MediaPlayer { IsMuted = true })
        {
            player.MediaEnded += (_, _) => ended.SetResult();
            await player.OpenAsync(new MediaSource(source));
            await ended.Task.WaitAsync(TimeSpan.FromMinutes(1));
            using var last = player.GetCurrentFrame()!;
            Assert.That((PlayerRig.NumberOn(last), player.Position.TotalSeconds), Is.EqualTo((9, 0.4)));
        }
        Assert.That(() => source.Calls, Is.EqualTo(["Open", "Close"]).After(60_000, 10));
    }

    [Test]
    public void Raw_pictures_and_PCM_play_sample_for_sample()
    {
        using var rig = Open(Seekable(2));
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 50)));
        Assert.That(rig.Sink.Left, Is.EqualTo(Enumerable.Range(0, 96_000).Select(i => i / 480_000f).ToArray()));
        Assert.That(rig.Events.Except(["Buffering"]), Is.EqualTo(["Opening", "Opened", "Playing", "Paused", "Ended"]));
    }

    [Test]
    public void Picture_and_sound_stay_in_step_at_any_rate([Values(0.25, 1.5, 4, 16)] double rate)
    {
        using var rig = Open(Seekable(Math.Max(4, rate)), player => player.PlaybackRate = rate);
        rig.Run(0.8);
        Assert.That(rig.Seconds, Is.EqualTo(0.8 * rate).Within(0.02 * Math.Max(1, rate)));
        Assert.That(rig.FrameNumber / 25.0, Is.EqualTo(rig.Seconds).Within(0.04 + 0.012 * rate));
        Assert.That(rig.Sink.Left[^1] * 10, Is.EqualTo(rate > 4 ? 0 : rig.Seconds).Within(0.04 * Math.Max(1, rate)));
    }

    [Test]
    public void Seeks_are_exact_and_a_loop_goes_round()
    {
        var source = Seekable(3);
        using var rig = Open(source, player => player.IsLooping = true);
        rig.Seek(2.5);
        rig.Sink.Forget();
        Assert.That(rig.FrameNumber, Is.EqualTo(62));
        rig.Run(1);
        Assert.That((rig.Sink.Left[0] * 10, rig.FrameNumber), Is.EqualTo((2.5, 12)).Within(1e-4));
        Assert.That(source.HaveCallsOverlapped, Is.False);
    }

    [TestCase("camera.ts")]
    [TestCase("camera.mp4")]
    public void H264_and_AAC_play_in_step_with_start_codes_or_lengths(string name)
    {
        var beep = Clips.Sound("gte(t,1)*0.5*sin(2*PI*440*t)", 2);
        var path = Clips.Make(name, $"{Clips.Numbered(2)} {beep} {Clips.H264} -c:a aac");
        var file = File.ReadAllBytes(path).AsSpan();
        var video = name.EndsWith(".ts", StringComparison.Ordinal)
            ? H264
            : MediaStreamFormat.H264(file[(file.LastIndexOf("avcC"u8) + 4)..][..100]);
        var aac = MediaStreamFormat.Aac(48_000, 2);
        var samples = Interleave(SamplesOf(path, "v", video), SamplesOf(path, "a", aac));
        using var rig = Open(new ScriptedSource(new(video, aac), samples));
        Assert.That(
            (rig.Player.NaturalVideoWidth, rig.Player.CanSeek, rig.Player.CanPause),
            Is.EqualTo((128, false, true))
        );
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 50)));
        Assert.That(Array.FindIndex(rig.Sink.Left, sample => sample > 0.2) / 48_000.0, Is.EqualTo(1).Within(0.002));
    }

    [Test]
    public void A_camera_may_be_joined_between_key_frames_and_send_its_headers_apart()
    {
        var path = Clips.Make("camera.ts", $"{Clips.Numbered(3)} {Clips.H264} -bf 0");
        var units = SamplesOf(path, "v", H264)
            .Skip(10)
            .SelectMany(sample =>
                Regex
                    .Split(Encoding.Latin1.GetString(sample.Data.Span), @"(?=\x00\x00\x01)")
                    .Skip(1)
                    .Select(unit => new MediaStreamSample(H264, sample.Timestamp, Encoding.Latin1.GetBytes(unit)))
            );
        using var rig = Open(new ScriptedSource(new(H264) { IsLive = true }, units));
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(25, 50)));
    }

    [Test]
    public void Raw_formats_are_read_by_their_stride(
        [Values("bgra", "bgr0", "nv12", "yuv420p")] string name,
        [Values(0, 64)] int padding
    )
    {
        var input = $"-v error {Clips.QuartersInput(0.04, "126x62")} -vf format=yuv444p,pad=iw+{padding}:ih";
        var bytes = Tool.Run("ffmpeg", $"{input} -pix_fmt {name} -f rawvideo -".Split(' ')).Bytes;
        var stride = padding == 0 ? 0 : 126 + padding;
        var format = name switch
        {
            "bgra" => MediaStreamFormat.Bgra(126, 62, 4 * stride),
            "bgr0" => MediaStreamFormat.Bgr32(126, 62, 4 * stride),
            "nv12" => MediaStreamFormat.Nv12(126, 62, stride),
            _ => MediaStreamFormat.I420(126, 62, stride),
        };
        using var frame = MediaFile.GetThumbnail(
            new MediaSource(new ScriptedSource(new(format), [Sample(format, 0, bytes)]))
        );
        Assert.That((frame.Width, Measures.Quarters(frame), frame.ToBgra()[3]), Is.EqualTo((126, "RGBW", 255)));
    }

    [Test]
    public void The_formats_may_change_while_playing()
    {
        var large = MediaStreamFormat.Bgr32(32, 8);
        var mono = MediaStreamFormat.Pcm16(8000, 1);
        var quarter = Enumerable.Repeat<byte[]>([0, 0x20], 8000).SelectMany(bytes => bytes).ToArray();
        var samples = Numbered(1).Append(Sample(large, 1, new byte[32 * 8 * 4])).Append(Sample(mono, 1, quarter));
        using var rig = Open(new ScriptedSource(new(Pictures, Sound), samples));
        Assert.That(rig.RunToEnd(), Is.EqualTo(2).Within(0.05));
        Assert.That((rig.Player.NaturalVideoWidth, rig.Sink.Left[72_000]), Is.EqualTo((32, 0.25)).Within(0.001));
    }

    [Test]
    public void Large_raw_pictures_do_not_crowd_out_sound_that_comes_in_long_pieces()
    {
        var format = MediaStreamFormat.Bgr32(1920, 1080);
        var pixels = new byte[1920 * 1080 * 4];
        var pictures = Endless(format, 0.02, () => pixels).Take(50).Chunk(25);
        var sound = Numbered(1).Where(sample => sample.Format == Sound).Chunk(13);
        var samples = pictures.Zip(sound, (first, second) => first.Concat(second)).SelectMany(piece => piece);
        using var rig = Open(new ScriptedSource(new(format, Sound), samples));
        rig.RunToEnd();
        Assert.That(rig.Sink.Left, Is.EqualTo(Enumerable.Range(0, 48_000).Select(i => i / 480_000f).ToArray()));
    }

    [Test]
    public void A_live_source_starts_soon_from_its_own_clock_and_plays_through_a_jump()
    {
        var samples = Numbered(0.6, TimeSpan.FromDays(20_000)).Concat(Numbered(0.6, TimeSpan.FromSeconds(5)));
        var source = new ScriptedSource(new(Pictures, Sound) { IsLive = true }, samples)
        {
            AtEnd = cancellation => Task.Delay(Timeout.Infinite, cancellation),
        };
        using var rig = new PlayerRig { ReadsMayHang = true };
        // These samples all come at once, and would otherwise be skipped as a backlog.
        rig.Player.TargetLiveDelay = TimeSpan.FromSeconds(1.16);
        rig.Player.SetSource(new MediaSource(source));
        rig.Await(() => rig.Player.CurrentState == MediaElementState.Playing);
        rig.Await(() => source.IsUsedUp || rig.Player.Playback!.Workers.All(worker => worker.RestCount is not null));
        rig.Run(0.9);
        Assert.That((rig.FrameNumber, rig.Player.CanPause, rig.Player.CanSeek), Is.EqualTo((7, false, false)));
    }

    [Test]
    public void A_live_source_waits_for_a_BufferingTime_that_the_app_has_set()
    {
        var source = new ScriptedSource(new(Pictures) { IsLive = true }, Numbered(1).Where(s => s.Format == Pictures))
        {
            AtEnd = cancellation => Task.Delay(Timeout.Infinite, cancellation),
        };
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.BufferingTime = TimeSpan.FromSeconds(2);
        rig.Player.SetSource(new MediaSource(source));
        rig.Await(() => rig.Player.CurrentState == MediaElementState.Buffering && rig.Player.BufferingProgress == 0.5);
        Assert.That(rig.Events, Is.EqualTo(["Opening", "Opened", "Buffering"]));
    }

    [Test]
    public void A_source_that_throws_plays_what_came_then_fails_and_Play_opens_it_again()
    {
        var source = Seekable(1);
        source.AtEnd = _ => throw new TimeoutException("The camera is gone.");
        using var rig = Open(source);
        Assert.That(rig.WatchToEnd(), Is.EqualTo(Enumerable.Range(0, 25)));
        Assert.That(rig.Failure!.Reason, Is.EqualTo(MediaFailureReason.ReadFailed));
        Assert.That(rig.Failure.Message, Is.EqualTo("ScriptedSource: Its GetSampleAsync threw: The camera is gone."));
        rig.Player.Play();
        rig.Settle();
        Assert.That(source.Calls, Is.EqualTo(["Open", "Close", "Open"]));
        Assert.That(rig.Player.IsPlaying);
    }

    [Test]
    public void A_source_that_stalls_times_out_though_it_blocks_and_its_callbacks_throw()
    {
        using var release = new ManualResetEventSlim();
        var source = new ScriptedSource(new(Pictures), [])
        {
            AtEnd = cancellation =>
            {
                cancellation.Register(() => throw new InvalidOperationException());
                release.Wait(CancellationToken.None);
                return Task.CompletedTask;
            },
        };
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.SetSource(new MediaSource(source));
        rig.Await(() => source.IsUsedUp);
        rig.Await(() => rig.Failure is not null || rig.Step(1000));
        Assert.That(rig.Failure!.Reason, Is.EqualTo(MediaFailureReason.Timeout));
        Assert.That(source.Calls, Is.EqualTo(["Open"]));
        release.Set();
        Assert.That(() => source.Calls, Is.EqualTo(["Open", "Close"]).After(60_000, 10));
    }

    [Test]
    public void A_seek_cancels_a_call_that_waits_and_never_overlaps_it()
    {
        var source = new ScriptedSource(new(Pictures, Sound) { CanSeek = true }, Numbered(3));
        using var rig = Open(source, player => player.AutoPlay = false);
        source.AtEnd = cancellation => Task.Delay(Timeout.Infinite, cancellation);
        rig.ReadsMayHang = true;
        rig.Player.Position = TimeSpan.FromSeconds(2.5);
        rig.Await(() => source.IsUsedUp && rig.FrameNumber == 62);
        rig.ReadsMayHang = false;
        rig.Seek(0.5);
        Assert.That(
            (rig.FrameNumber, rig.Failure, source.HaveCallsOverlapped),
            Is.EqualTo((12, (MediaException?)null, false))
        );
    }

    private static IEnumerable<TestCaseData> Nonsense()
    {
        var random = new Random(3);
        var aac = MediaStreamFormat.Aac(48_000, 2);
        var picture = new byte[128];
        TestCaseData Case(string words, MediaStreamFormat format, IEnumerable<MediaStreamSample> samples) =>
            new TestCaseData(new ScriptedSource(new(format), samples), words).SetArgDisplayNames(words);

        yield return Case("has 5 bytes, but a 16x2 picture has 128", Pictures, [Sample(Pictures, 0, new byte[5])]);
        yield return Case("is empty", Pictures, [Sample(Pictures, 0, [])]);
        yield return Case("not a whole number of frames", Sound, [Sample(Sound, 0, new byte[9])]);
        yield return Case("no such track", Pictures, [Sample(Sound, 0, new byte[8])]);
        yield return Case("is not H.264", H264, [Sample(H264, 0, [1, 2, 3, 4, 5])]);
        yield return Case("holds no picture", H264, Endless(H264, 0.04, () => [0, 0, 1, 9, 16]));
        yield return Case(
            "samples of h264",
            H264,
            Endless(H264, 0.04, () => [0, 0, 1, 0x65, .. random.GetItems<byte>([7, 200], 99)])
        );
        yield return Case("samples of aac", aac, Endless(aac, 0.02, () => [.. Enumerable.Repeat<byte>(0x55, 99)]));
        yield return Case("is no later than", Pictures, Endless(Pictures, 0, () => picture));
        yield return Case("goes back", Pictures, Endless(Pictures, -20, () => picture));
        yield return Case("jumps ahead", Pictures, Endless(Pictures, 86_400, () => picture));
        yield return Case(
            "absurd",
            Pictures,
            [new(Pictures, TimeSpan.MinValue, picture), new(Pictures, TimeSpan.MaxValue, picture)]
        );
    }

    [TestCaseSource(nameof(Nonsense))]
    public void Nonsense_fails_and_is_named(MediaStreamSource source, string words)
    {
        using var rig = Open(source);
        rig.RunToEnd();
        Assert.That(rig.Failure?.Reason, Is.EqualTo(MediaFailureReason.DecodingFailed));
        Assert.That(rig.Failure!.Message, Does.Contain(words));
    }

    [Test]
    public void Mutated_samples_fail_cleanly_or_play_to_an_end()
    {
        var path = Clips.Make("fuzz.ts", $"{Clips.Numbered(0.6)} {Clips.Tone(0.6)} {Clips.H264} -c:a aac -b:a 24k");
        var aac = MediaStreamFormat.Aac(48_000, 2);
        var original = Interleave(SamplesOf(path, "v", H264), SamplesOf(path, "a", aac)).ToList();
        for (var seed = 0; seed < Fuzz.Iterations(20); seed++)
        {
            var random = new Random(seed);
            var video = seed % 4 == 0 ? MediaStreamFormat.H264([1, 0, 0, 0, (byte)random.Next(256)]) : H264;
            var samples = original.ConvertAll(sample =>
            {
                var bytes = sample.Data.ToArray();
                bytes[random.Next(bytes.Length)] ^= (byte)(random.Next(4) == 0 ? random.Next(256) : 0);
                var time = sample.Timestamp + TimeSpan.FromSeconds(random.Next(9) == 0 ? random.Next(-2, 3) : 0);
                return new MediaStreamSample(sample.Format == aac ? aac : video, time, bytes);
            });
            using var rig = Open(new ScriptedSource(new(video, aac) { IsLive = seed % 2 == 1 }, samples), p =>
                p.PlaybackRate = 4
            );
            rig.RunToEnd(stepMilliseconds: 100);
            Assert.That(
                rig.Failure?.Reason,
                Is.Not.EqualTo(MediaFailureReason.Unexpected),
                $"seed {seed}: {rig.Failure}"
            );
        }
    }

    [Test]
    public void Formats_and_descriptions_that_make_no_sense_are_refused_at_once()
    {
        Assert.That(() => MediaStreamFormat.Bgra(0, 1), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => MediaStreamFormat.Bgra(16, 2, stride: 16), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => MediaStreamFormat.Nv12(20_000, 2), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => MediaStreamFormat.Pcm16(48_000, 0), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => new MediaStreamDescription(), Throws.ArgumentException);
        Assert.That(() => new MediaStreamDescription(Pictures, H264), Throws.ArgumentException);
    }
}
