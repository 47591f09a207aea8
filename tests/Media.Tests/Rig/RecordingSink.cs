using Footlight.Audio;

namespace Footlight.Media.Tests;

/// <summary>A device on fake time that records what would have been heard.</summary>
internal sealed class RecordingSink(TimeProvider time) : IAudioSink
{
    public const int Rate = 48_000;
    private readonly Queue<float> _queued = [];
    private readonly List<float> _heard = [];
    private long _playedUntil = time.GetTimestamp();

    public int SampleRate => Rate;

    public int PeriodFrames { get; set; }

    public int DelayFrames { get; set; }

    public int QueuedFrames => Play(() => _queued.Count / 2);

    public bool IsPaused
    {
        get;
        set => Play(() => field = value);
    } = true;

    public float Gain
    {
        get;
        set => Play(() => field = value);
    } = 1;

    public bool IsDisposed { get; private set; }

    /// <summary>Frames that the device wanted, and that came only later.</summary>
    public int GapFrames { get; private set; }

    public float[] Left => Play(() => _heard.Where((_, i) => i % 2 == 0).ToArray());

    public float[] Right => Play(() => _heard.Where((_, i) => i % 2 == 1).ToArray());

    private int Starved { get; set; }

    public void Write(ReadOnlySpan<float> samples)
    {
        var copy = samples.ToArray();
        Play(() =>
        {
            Array.ForEach(copy, _queued.Enqueue);
            GapFrames += Starved;
            return Starved = 0;
        });
    }

    public void Flush() =>
        Play(() =>
        {
            _queued.Clear();
            return Starved = 0;
        });

    public void Forget() => Play(() => _heard.RemoveAll(_ => true));

    public void Dispose() => IsDisposed = true;

    private T Play<T>(Func<T> then)
    {
        lock (_queued)
        {
            var now = time.GetTimestamp();
            var wanted = IsPaused ? 0 : (int)Math.Round(time.GetElapsedTime(_playedUntil, now).TotalSeconds * Rate);
            _playedUntil = now;
            Starved += Math.Max(0, wanted - _queued.Count / 2);
            for (var i = 0; i < 2 * wanted && _queued.TryDequeue(out var sample); i++)
                _heard.Add(sample * Gain);
            return then();
        }
    }
}
