using Footlight.Audio;

namespace Footlight.Media;

/// <summary>
/// A container whose end has not come yet: a growing file, or one from a server that ignores ranges. FFmpeg is told
/// that it cannot seek, or it would wait for the last bytes before it began. A seek reads up to the target from the
/// start.
/// </summary>
internal sealed class SequentialSource : IPacketSource
{
    private const int FramesOfConstantRate = 40;
    private static readonly TimeSpan GrowingBufferingTime = TimeSpan.FromSeconds(1);

    private readonly MediaInput _input;
    private readonly PacketLookahead _lookahead;
    private CancellationToken _interruption;
    private ContainerSource? _open;
    private TrackSelection _tracks;
    private bool _isAtStart = true;

    /// <param name="input">Disposed with this.</param>
    public SequentialSource(MediaInput input)
    {
        _input = input;
        _lookahead = new PacketLookahead(() => Container.Read(_interruption));
        _open = new ContainerSource(input, new ForwardStream(input.Stream!));
        _tracks = _open.Info.DefaultTracks;
        try
        {
            Info = _open.Info with
            {
                CanSeek = true,
                IsSlow = true,
                Duration = input.IsGrowing ? MeasureSoFar() : _open.Info.Duration ?? EstimateDuration(_open),
                BufferingTime = input.IsGrowing ? GrowingBufferingTime : null,
            };
        }
        catch
        {
            Close();
            throw;
        }
    }

    public SourceInfo Info { get; }

    private ContainerSource Container
    {
        get
        {
            if (_open is null)
            {
                _open = new ContainerSource(_input, new ForwardStream(_input.Stream!));
                _open.Select(_tracks);
            }
            return _open;
        }
    }

    public void Select(TrackSelection tracks)
    {
        _tracks = tracks;
        _open?.Select(tracks);
    }

    public Packet? Read(CancellationToken interruption = default)
    {
        _isAtStart = false;
        _interruption = interruption;
        return _lookahead.Read();
    }

    public TimeSpan Seek(TimeSpan target, CancellationToken interruption = default)
    {
        if (_isAtStart && target <= TimeSpan.Zero)
            return TimeSpan.Zero;
        _isAtStart = false;
        Close();
        _interruption = interruption;
        var key = _lookahead.SkipTo(_tracks.Video is null ? TrackKind.Audio : TrackKind.Video, target);
        return key <= target + Timestamps.Rounding ? key.Value.AtLeast(TimeSpan.Zero) : TimeSpan.Zero;
    }

    public void Dispose()
    {
        Close();
        _lookahead.Dispose();
        _input.Dispose();
    }

    private TimeSpan? MeasureSoFar()
    {
        using var written = new ContainerSource(_input, new StreamSlice(_input.Stream!, 0, _input.Stream!.Length));
        return written.Info.Duration;
    }

    // An MP3 that does not state its length mostly has a constant bit rate.
    private TimeSpan? EstimateDuration(ContainerSource container)
    {
        var frames = container.Info.Format == "mp3" ? _lookahead.Peek(FramesOfConstantRate) : [];
        if (
            frames.Count < FramesOfConstantRate
            || frames.Max(frame => frame.Size) - frames.Min(frame => frame.Size) > 1
        )
            return null;
        return (_input.Stream!.Length - frames[0].ByteOffset)
            / frames.Average(frame => frame.Size)
            * frames[0].Duration;
    }

    private void Close()
    {
        _lookahead.Clear();
        _open?.Dispose();
        _open = null;
    }

    private sealed class ForwardStream(Stream whole) : ReadOnlyStream
    {
        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        protected override int ReadAt(long position, Span<byte> buffer)
        {
            whole.Position = position;
            return whole.Read(buffer);
        }
    }
}
