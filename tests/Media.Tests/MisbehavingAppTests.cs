using NAudio.Wave;
using static Footlight.Media.Tests.ScriptedSource;

namespace Footlight.Media.Tests;

/// <summary>An app's source, effect or handler that goes wrong must not hang the player.</summary>
public class MisbehavingAppTests
{
    private static IEnumerable<MediaStreamSample> Shifted(MediaStreamFormat late, double fromSeconds) =>
        Numbered(2)
            .Select(sample =>
                sample.Format == late && sample.Timestamp.TotalSeconds >= fromSeconds
                    ? new MediaStreamSample(late, sample.Timestamp + TimeSpan.FromMinutes(30), sample.Data)
                    : sample
            );

    [Test]
    public void A_described_track_that_never_comes_fails([Values] bool isVideoAbsent, [Values(0.2, 3)] double seconds)
    {
        var samples = Numbered(seconds).Where(sample => sample.Format != (isVideoAbsent ? Pictures : Sound));
        var source = new ScriptedSource(new(Pictures, Sound) { IsLive = true }, samples);
        if (seconds > 1)
            source.AtEnd = cancellation => Task.Delay(Timeout.Infinite, cancellation);
        using var rig = new PlayerRig { ReadsMayHang = true };
        rig.Player.NetworkTimeout = TimeSpan.FromSeconds(2);
        rig.Player.SetSource(new MediaSource(source));
        rig.Await(() => rig.Failure is not null || (rig.Player.IsPlaying && rig.Step(1)));
        Assert.That(rig.Failure!.Message, Does.Contain($"has a {(isVideoAbsent ? "video" : "sound")} track, but"));
    }

    [TestCase(false, false, 0)]
    [TestCase(false, true, 0)]
    [TestCase(true, false, 0)]
    [TestCase(false, false, 0.5)]
    [TestCase(true, false, 0.5)]
    public void Tracks_that_are_not_on_one_clock_fail(bool isVideoWild, bool isLive, double fromSeconds)
    {
        var description = new MediaStreamDescription(Pictures, Sound) { IsLive = isLive, CanSeek = true };
        var samples = Shifted(isVideoWild ? Pictures : Sound, fromSeconds);
        using var rig = PlayerRig.Open(new MediaSource(new ScriptedSource(description, samples)));
        Assert.That(rig.RunToEnd(), Is.LessThan(1));
        Assert.That(rig.Failure?.Message, Does.Contain("both must be on one clock"));
    }

    [Test]
    public void A_seek_back_that_fails_is_reported_at_once([Values] bool isPlaying)
    {
        using var rig = PlayerRig.Open(new MediaSource(new SeeksOnlyForward(Seekable(4))), p => p.AutoPlay = isPlaying);
        rig.Seek(3);
        rig.Seek(1);
        Assert.That(rig.Failure?.Message, Does.Contain("SeekAsync threw: No way back."));
    }

    [Test]
    public void An_effect_that_blocks_is_reported_and_left_out([Values] bool blocksWhileMade)
    {
        using var effect = new Blocking();
        using var rig = new PlayerRig();
        rig.Player.AudioEffect = sound => effect.Attach(sound, blocksWhileMade);
        rig.Player.Source = new Uri(PlayingTests.Ramp);
        rig.Await(() => effect.IsBlocked);
        rig.Time.Advance(TimeSpan.FromSeconds(5));
        rig.Run(0.5);
        effect.Dispose();
        rig.Run(0.5);
        Assert.That(rig.TrackFailures.Single().Message, Does.Contain("AudioEffect").And.Contain("must not block"));
        Assert.That((rig.Sink.Left[^1] * 10, rig.Seconds), Is.EqualTo((1.0, 1.0)).Within(1e-3));
    }

    [Test]
    public void An_effect_that_blocks_does_not_hold_up_the_next_source()
    {
        using var effect = new Blocking();
        using var rig = new PlayerRig();
        rig.Player.AudioEffect = sound => effect.Attach(sound, blocksNow: false);
        rig.Player.Source = new Uri(PlayingTests.Ramp);
        rig.Await(() => effect.IsBlocked);
        rig.Player.AudioEffect = null;
        rig.Player.Source = new Uri(Clips.Standard);
        rig.Run(0.5);
        Assert.That((rig.FrameNumber, Measures.Peak(rig.Sink.Left)), Is.EqualTo((12, 0.5)).Within(0.05));
    }

    [Test]
    public void A_PropertyChanged_handler_that_throws_does_not_strand_the_open()
    {
        using var rig = new PlayerRig();
        rig.Player.PropertyChanged += (_, e) =>
        {
            if (e.PropertyName == nameof(MediaPlayer.MediaInfo))
                throw new InvalidOperationException("on purpose");
        };
        var opening = rig.Player.OpenAsync(new MediaSource(Clips.Standard));
        Assert.That(rig.Settle, Throws.InvalidOperationException);
        rig.Run(0.5);
        Assert.That(
            (opening.IsCompletedSuccessfully, rig.Events.Contains("Opened"), rig.FrameNumber),
            Is.EqualTo((true, true, 12))
        );
    }

    private sealed class SeeksOnlyForward(MediaStreamSource inner) : MediaStreamSource
    {
        private TimeSpan _position;

        public override ValueTask<MediaStreamDescription> OpenAsync(CancellationToken cancellationToken) =>
            inner.OpenAsync(cancellationToken);

        public override ValueTask<MediaStreamSample?> GetSampleAsync(CancellationToken cancellationToken) =>
            inner.GetSampleAsync(cancellationToken);

        public override ValueTask SeekAsync(TimeSpan position, CancellationToken cancellationToken) =>
            position < _position
                ? throw new IOException("No way back.")
                : inner.SeekAsync(_position = position, cancellationToken);
    }

    /// <summary>Blocks until it is disposed, and then reads on.</summary>
    private sealed class Blocking : ISampleProvider, IDisposable
    {
        private readonly TaskCompletionSource _released = new();
        private ISampleProvider? _source;
        private volatile bool _isBlocked;

        public bool IsBlocked => _isBlocked;

        public WaveFormat WaveFormat => _source!.WaveFormat;

        public Blocking Attach(ISampleProvider source, bool blocksNow)
        {
            _source = source;
            if (blocksNow)
                Read(new float[1000]);
            return this;
        }

        public int Read(Span<float> buffer)
        {
            _isBlocked = true;
            _released.Task.Wait();
            return _source!.Read(buffer);
        }

        public void Dispose() => _released.TrySetResult();
    }
}
