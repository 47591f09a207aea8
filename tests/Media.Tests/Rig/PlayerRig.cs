using System.Collections.Concurrent;
using System.Diagnostics;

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

    public RigTime Time { get; } = new();

    public RecordingSink Sink { get; }

    public MediaPlayer Player { get; }

    public List<string> Events { get; } = [];

    public List<MediaException> TrackFailures { get; } = [];

    public MediaException? Failure { get; private set; }

    /// <summary>Set where the demuxer may hang in a read, and so never come to rest.</summary>
    public bool ReadsMayHang { get; set; }

    /// <summary>The same for the opening of a playlist's next item.</summary>
    public bool LoadsMayHang { get; set; }

    /// <summary>Set where the source, or a server that it waits for, sleeps on fake time.</summary>
    public bool ReadsMaySleep { get; set; }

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

    /// <summary>
    /// Opens a source whose playing involves waits, and lets time pass until it is open or has failed.
    /// </summary>
    public static PlayerRig OpenStream(MediaSource source, Action<PlayerRig>? configure = null)
    {
        var rig = new PlayerRig { ReadsMaySleep = true };
        configure?.Invoke(rig);
        rig.Player.SetSource(source);
        rig.RunUntil(() => rig.Player.CurrentState != MediaElementState.Opening);
        return rig;
    }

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
            long?[] Rests()
            {
                var workers = Player.Playback?.Workers.ToList() ?? [];
                // While the source opens, the player's own thread is the one that reads.
                var sleeper = ReadsMaySleep && Time.IsAwaited ? Math.Min(1, workers.Count - 1) : -1;
                bool MayBlock(int i) => i == sleeper || (i == 1 && ReadsMayHang) || (i == 4 && LoadsMayHang);
                return [.. workers.Where((_, i) => !MayBlock(i)).Select(worker => worker.RestCount)];
            }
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

    /// <summary>Lets time pass until the condition holds, and returns how many seconds that took.</summary>
    public double RunUntil(Func<bool> condition, int stepMilliseconds = 20)
    {
        var began = Time.GetTimestamp();
        for (Settle(); !condition(); Step(stepMilliseconds))
            Assert.That(Time.GetElapsedTime(began).TotalSeconds, Is.LessThan(120), $"It never came. {Failure}");
        return Time.GetElapsedTime(began).TotalSeconds;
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
    public List<int> WatchToEnd(Action? eachStep = null, int stepMilliseconds = 10)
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
            eachStep?.Invoke();
        }
        Look();
        RunToEnd(Look, stepMilliseconds);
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
