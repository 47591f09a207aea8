using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;

namespace Footlight.Media.Tests;

/// <summary>
/// A real player on fake time, with a recording device. Time moves only while the pipeline is at rest,
/// and events are raised on the test's thread, so a slow machine changes nothing.
/// </summary>
internal sealed class PlayerRig : SynchronizationContext, IDisposable
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromSeconds(60);
    private readonly ConcurrentQueue<Action> _posted = [];

    public PlayerRig()
    {
        Sink = new RecordingSink(Time);
        Player = new MediaPlayer(Time, _ => Sink, this) { Volume = 1, HardwareDecoding = HardwareDecodingMode.Off };
        Player.MediaOpened += (_, _) => Events.Add("Opened");
        Player.MediaEnded += (_, _) => Events.Add("Ended");
        Player.CurrentStateChanged += (_, _) => Events.Add(Player.CurrentState.ToString());
        Player.TrackFailed += (_, e) => TrackFailures.Add(e.ErrorException);
        Player.MediaFailed += (_, e) =>
        {
            Failure = e.ErrorException;
            Events.Add("Failed");
        };
    }

    public FakeTimeProvider Time { get; } = new();

    public RecordingSink Sink { get; }

    public MediaPlayer Player { get; }

    public List<string> Events { get; } = [];

    public List<MediaException> TrackFailures { get; } = [];

    public MediaException? Failure { get; private set; }

    /// <summary>Set where the demuxer may hang in a read, and so never come to rest.</summary>
    public bool ReadsMayHang { get; set; }

    /// <summary>The same for the opening of a playlist's next item.</summary>
    public bool LoadsMayHang { get; set; }

    public double Seconds => Player.Position.TotalSeconds;

    /// <summary>The number on the frame that shows, for a clip of <see cref="Clips.Numbered"/>.</summary>
    public int FrameNumber
    {
        get
        {
            using var frame = Player.GetCurrentFrame();
            return NumberOn(frame!);
        }
    }

    public static PlayerRig Open(string source, Action<MediaPlayer>? configure = null) =>
        Start(player => player.Source = new Uri(source, UriKind.RelativeOrAbsolute), configure);

    public static PlayerRig Open(Stream source, Action<MediaPlayer>? configure = null) =>
        Start(player => player.SetSource(source), configure);

    public static PlayerRig Open(MediaSource source, Action<MediaPlayer>? configure = null) =>
        Start(player => player.SetSource(source), configure);

    public static PlayerRig OpenPaused(string source) => Open(source, player => player.AutoPlay = false);

    public static int NumberOn(VideoFrame frame)
    {
        var pixels = frame.ToBgra(64, 4);
        return Clips.ReadNumber(x => pixels[(2 * 64 + (int)(x * 64)) * 4 + 1]);
    }

    public override void Post(SendOrPostCallback d, object? state) => _posted.Enqueue(() => d(state));

    /// <summary>Raises events until the condition holds.</summary>
    public void Await(Func<bool> condition)
    {
        var watch = Stopwatch.StartNew();
        for (var spin = new SpinWait(); !condition(); )
        {
            if (watch.Elapsed > HangLimit)
                Assert.Fail($"It hung at {Player.Position} after: {string.Join(' ', Events)} {Failure}");
            if (_posted.TryDequeue(out var callback))
                callback();
            else
                spin.SpinOnce(sleep1Threshold: 200);
        }
    }

    /// <summary>Waits until every thread of the player has nothing more to do at this moment.</summary>
    public void Settle() =>
        Await(() =>
        {
            long?[] Rests() =>
                [
                    .. Player
                        .Playback?.Workers.Where((_, i) => (i != 1 || !ReadsMayHang) && (i != 4 || !LoadsMayHang))
                        .Select(worker => worker.RestCount)
                        ?? [],
                ];
            var first = Rests();
            return !first.Contains(null) && first.SequenceEqual(Rests()) && _posted.IsEmpty;
        });

    public void Run(double seconds, Action? eachStep = null, int stepMilliseconds = 10)
    {
        Settle();
        for (var i = 0; i < Math.Round(seconds * 1000 / stepMilliseconds); i++)
        {
            Time.Advance(TimeSpan.FromMilliseconds(stepMilliseconds));
            Settle();
            eachStep?.Invoke();
        }
    }

    /// <summary>
    /// Moves time on once. It returns false, so that it can follow the condition of an <see cref="Await"/>.
    /// </summary>
    public bool Step(int milliseconds)
    {
        Run(milliseconds / 1000.0, stepMilliseconds: milliseconds);
        return false;
    }

    /// <summary>Plays until the media ends or fails, and returns how long that took.</summary>
    public double RunToEnd(Action? eachStep = null, int stepMilliseconds = 10)
    {
        var began = Time.GetTimestamp();
        var before = Events.Count;
        while (Failure is null && Events.IndexOf("Ended", before) < 0)
        {
            Assert.That(Time.GetElapsedTime(began).TotalSeconds, Is.LessThan(120), "It never ended.");
            Run(stepMilliseconds / 1000.0, eachStep, stepMilliseconds);
        }
        return Time.GetElapsedTime(began).TotalSeconds;
    }

    /// <summary>Plays a numbered clip to its end, and returns each frame that showed.</summary>
    public List<int> WatchToEnd()
    {
        List<int> seen = [];
        long frameId = 0;
        void Look()
        {
            if (Player.Presenter?.Current is { } current && current.Id != frameId)
            {
                frameId = current.Id;
                seen.Add(FrameNumber);
            }
        }
        Look();
        RunToEnd(Look);
        return seen;
    }

    public void Seek(double seconds)
    {
        Player.Position = TimeSpan.FromSeconds(seconds);
        Settle();
    }

    public void Dispose() => Assert.That(Player.DisposeAsync().AsTask().Wait(HangLimit), "Closing hung.");

    private static PlayerRig Start(Action<MediaPlayer> open, Action<MediaPlayer>? configure)
    {
        var rig = new PlayerRig();
        configure?.Invoke(rig.Player);
        open(rig.Player);
        rig.Settle();
        return rig;
    }
}
