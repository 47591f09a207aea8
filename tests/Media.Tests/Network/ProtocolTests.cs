namespace Footlight.Media.Tests;

/// <summary>The protocols that FFmpeg speaks, against real servers.</summary>
public class ProtocolTests
{
    private static readonly Lazy<MediaMtx> Server = new(() => new MediaMtx());

    [OneTimeTearDown]
    public static void StopServer()
    {
        if (Server.IsValueCreated)
            Server.Value.Dispose();
    }

    private static IPacketSource Open(string url, NetworkOptions? network = null)
    {
        try
        {
            return PacketSource.Open(new MediaSource(url), network ?? NetworkOptions.Default, default);
        }
        catch (MediaException e) when (e.Message.Contains("built without", StringComparison.Ordinal))
        {
            throw new IgnoreException(e.Message);
        }
    }

    private static void AssertIsCamera(IPacketSource source)
    {
        var info = source.Info;
        Assert.That((info.IsLive, info.IsRealTime, info.CanSeek), Is.EqualTo((true, true, false)));
        // The picture's size is not known until a key frame comes, which opening does not wait for.
        using var frame = OfflineDecoding.DecodeFrame(source, new SeekRequest(TimeSpan.Zero));
        Assert.That((frame.Width, info.DefaultAudio?.SampleRate), Is.EqualTo((128, 48_000)));
        List<TimeSpan> frames = [];
        while (frames.Count < 5)
        {
            using var packet = source.Read()!;
            if (packet is { Track.IsVideo: true, ShownAt: { } time })
                frames.Add(time);
        }
        Assert.That(frames, Is.Ordered.And.All.LessThan(TimeSpan.FromSeconds(5)));
    }

    [Test]
    public void A_camera_plays_over([Values("rtsp", "rtsps", "rtmp", "rtmps", "srt")] string scheme)
    {
        using var source = Open(Server.Value.Url(scheme), NetworkOptions.Default with { Trust = Server.Value.Trust });
        AssertIsCamera(source);
    }

    [Test]
    public void A_certificate_that_is_not_trusted_is_refused([Values("rtsps", "rtmps")] string scheme)
    {
        using var rig = PlayerRig.Open(Server.Value.Url(scheme));
        Assert.That(rig.Failure?.Reason, Is.EqualTo(MediaFailureReason.Certificate));
    }

    [Test]
    public void A_trusted_certificate_for_another_name_is_refused()
    {
        var url = Server.Value.Url("rtsps").Replace("127.0.0.1", "localhost");
        var error = Assert.Throws<MediaException>(() =>
            Open(url, NetworkOptions.Default with { Trust = Server.Value.Trust })
        );
        Assert.That(error.Reason, Is.EqualTo(MediaFailureReason.Certificate));
    }

    [TestCase("udp", "mpegts")]
    [TestCase("rtp", "rtp_mpegts")]
    public void A_feed_that_is_sent_to_a_port_plays(string scheme, string format)
    {
        var url = $"{scheme}://127.0.0.1:{Programs.FreePort() & ~1}?localaddr=127.0.0.1";
        var clip = Clips.Make("feed.ts", $"{Clips.Numbered(4)} {Clips.Tone(4)} {Clips.H264} -g 5 -bf 0 -c:a mp2");
        string[] input = ["-v", "error", "-re", "-stream_loop", "-1", "-i", clip];
        using var sender = new Tool("ffmpeg", [.. input, "-c", "copy", "-f", format, url]);
        using var source = Open(url);
        AssertIsCamera(source);
    }

    [Test]
    public void A_port_that_nothing_is_sent_to_times_out([Values("udp", "rtp")] string scheme)
    {
        var url = $"{scheme}://127.0.0.1:{Programs.FreePort() & ~1}?localaddr=127.0.0.1";
        var network = NetworkOptions.Default with { Timeout = TimeSpan.FromMilliseconds(100) };
        Assert.That(
            Assert.Throws<MediaException>(() => Open(url, network)).Reason,
            Is.EqualTo(MediaFailureReason.Timeout)
        );
    }
}
