using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>A small picture of the video: rows of blue, green, red and unpremultiplied alpha bytes.</summary>
internal sealed record Thumbnail(TimeSpan Position, int Width, int Height, byte[] Bgra);

/// <summary>
/// Makes the seek bar's thumbnails, from a second opening of the source, on a thread that gives way to playing. Only
/// the newest request counts. The key frame comes first, and then, from a local file, a frame nearer the position.
/// </summary>
[SuppressMessage("Design", "CA2213", Justification = "The token source has no timer or handle.")]
internal sealed partial class Thumbnailer : IDisposable
{
    private const int MaxCachedBytes = 16 << 20;
    private const int StepsInBar = 400;
    private const int LowestNiceness = 19;
    private static readonly TimeSpan ShortestStep = TimeSpan.FromSeconds(0.2);

    private readonly CancellationTokenSource _closing = new();
    private readonly Worker _worker = new(TimeProvider.System);
    private readonly Dictionary<long, Thumbnail> _cache = [];
    private readonly Action<Thumbnail?> _show;
    private readonly TimeSpan _step;
    private readonly int _side;
    private long _wantedStep = -1;
    private long _begunStep = -1;
    private long _shownStep = -1;
    private Thumbnail? _nearest;

    /// <param name="player">Its present source is opened again.</param>
    /// <param name="side">The most pixels across or down.</param>
    /// <param name="show">
    /// Called on another thread with each better answer, and with null if there will be none.
    /// </param>
    public Thumbnailer(MediaPlayer player, int side, Action<Thumbnail?> show)
    {
        _show = show;
        _side = side;
        _step = (player.NaturalDuration / StepsInBar).AtLeast(ShortestStep);
        var source = player.PresentSource!;
        var network = new NetworkOptions([.. player.RequestHeaders], player.NetworkTimeout, TimeProvider.System)
        {
            DisplaySize = (side, side),
        };
        var videoIndex = player.VideoStreamIndex;
        new Thread(() => Run(source, network, videoIndex))
        {
            Name = "Footlight thumbnails",
            IsBackground = true,
        }.Start();
    }

    /// <summary>An app's stream or samples can be read only once at a time, and a live window moves.</summary>
    public static bool CanPreview(MediaPlayer player) =>
        player is { HasVideo: true, CanSeek: true, NaturalDuration.Ticks: > 0 }
        && player.PresentSource is { CanReopen: true, Samples: null };

    public void Request(TimeSpan position)
    {
        Interlocked.Exchange(ref _wantedStep, StepOf(position.AtLeast(TimeSpan.Zero)));
        _worker.Wake();
    }

    /// <summary>Lets go of the source soon, without waiting.</summary>
    public void Dispose() => _closing.CancelSafely();

    // On Linux, .NET's priorities do nothing, and this call is for the calling thread alone.
    private static void LowerPriority()
    {
        Thread.CurrentThread.Priority = ThreadPriority.Lowest;
        if (OperatingSystem.IsLinux())
            _ = setpriority(0, 0, LowestNiceness);
    }

    [LibraryImport("libc")]
    private static partial int setpriority(int which, int who, int niceness);

    private long StepOf(TimeSpan position) => (long)Math.Floor(position / _step);

    private void Run(MediaSource source, NetworkOptions network, int? videoIndex)
    {
        try
        {
            var packets = PacketSource.Open(source, source.AddTo(network), _closing.Token);
            using var decoder = new ThumbnailDecoder(packets, videoIndex);
            LowerPriority();
            _worker.Run(() => Step(decoder), _closing.Token);
        }
        catch (Exception e)
        {
            // Playing reports what is wrong with a source. The bar only does without thumbnails.
            if (_closing.IsCancellationRequested)
                return;
            FFmpegLog.Warn($"{source.Name}: There are no thumbnails of it: {e.Message}");
            _show(null);
        }
    }

    private TimeSpan? Step(ThumbnailDecoder decoder)
    {
        var wanted = Interlocked.Read(ref _wantedStep);
        if (wanted == _shownStep)
            return null;
        if (_cache.TryGetValue(wanted, out var cached))
            return Finish(wanted, cached);

        var mustSeek = wanted != _begunStep && (decoder.IsSlow || !decoder.CanRunOnTo(_step * wanted));
        _begunStep = wanted;
        _shownStep = -1;
        using var frame = mustSeek ? decoder.Seek(_step * (wanted + 0.5)) : decoder.Next(_closing.Token);
        if (frame is null)
            return mustSeek ? TimeSpan.Zero : Finish(wanted, _nearest);

        // Where frames are further apart than steps, the one before is what shows at the position.
        var reached = StepOf(frame.Position);
        if (reached > wanted && !mustSeek && _nearest is not null)
        {
            var before = _nearest;
            _nearest = Keep(reached, frame);
            return Finish(wanted, before);
        }
        _nearest = Keep(reached, frame);
        if (reached >= wanted || decoder.IsSlow)
            return Finish(wanted, _nearest);
        if (mustSeek)
            _show(_nearest);
        return TimeSpan.Zero;
    }

    private TimeSpan? Finish(long step, Thumbnail? thumbnail)
    {
        _shownStep = step;
        _begunStep = -1;
        if (thumbnail is not null)
            _show(Remember(step, thumbnail));
        return null;
    }

    private Thumbnail Keep(long step, VideoFrame frame)
    {
        if (_cache.TryGetValue(step, out var known) && StepOf(known.Position) == step)
            return known;
        var scale = (double)_side / Math.Max(frame.Width, frame.Height);
        var width = Math.Max(1, (int)Math.Round(frame.Width * scale));
        var height = Math.Max(1, (int)Math.Round(frame.Height * scale));
        return Remember(step, new Thumbnail(frame.Position, width, height, frame.ToBgra(width, height)));
    }

    private Thumbnail Remember(long step, Thumbnail thumbnail)
    {
        if ((long)_cache.Count * thumbnail.Bgra.Length > MaxCachedBytes)
            _cache.Remove(_cache.Keys.MaxBy(other => Math.Abs(other - step)));
        return _cache[step] = thumbnail;
    }
}
