namespace Footlight.Media;

/// <summary>
/// A video decoder that starts on the GPU and goes on in software if that fails, without losing or repeating a frame:
/// while on the GPU it keeps the packets back to the key frame that software would have to start from.
/// </summary>
internal sealed class FallbackDecoder : IDisposable
{
    private const long MaxKeptBytes = 64 << 20;
    private const long MostPixelsForOneThread = 1920 * 1200;

    private readonly SourceInfo _source;
    private readonly TrackFormat _track;
    private readonly HardwareDecodingMode _mode;
    private readonly List<Packet> _kept = [];
    private readonly Queue<Packet?> _replay = [];
    private Codec _codec;
    private bool _isDraining;
    private long _keptBytes;
    private TimeSpan? _lastTime;
    private TimeSpan? _repeatsUntil;

    public FallbackDecoder(SourceInfo source, TrackFormat track, HardwareDecodingMode mode)
    {
        _source = source;
        _track = track;
        _mode = mode;
        // No device decodes transparency.
        var triesGpu =
            mode == HardwareDecodingMode.Required || (mode == HardwareDecodingMode.Auto && !track.HasAlphaLayer);
        var hardware = triesGpu ? Codec.OpenOnGpu(track) : null;
        if (hardware is null && !track.IsCodecKnown)
            throw source.NoDecoderFor(track);
        _codec = hardware ?? OpenSoftware($"No device here decodes {track.Codec}");
    }

    public string Name => _codec.Name;

    /// <summary>Where the last frame was decoded.</summary>
    public bool IsOnGpu { get; private set; }

    private bool IsLowDelay => _source.IsRealTime && (long)_track.Width * _track.Height <= MostPixelsForOneThread;

    private bool UsesGpu => _codec.Device is not null;

    /// <summary>Null ends the input. Call only after <see cref="Receive"/> has asked for input.</summary>
    public void Send(Packet? packet, bool skipIfUnreferenced)
    {
        _isDraining = packet is null;
        // FFmpeg would skip it too, but only after it had taken up the turn of a decoding thread.
        if (
            skipIfUnreferenced
            && packet is not null
            && _track.Codec == "h264"
            && H264Units.AreUnreferenced(packet.Bytes)
        )
            return;
        if (UsesGpu && packet is not null)
            Keep(packet);
        _codec.SkipsUnreferencedFrames = skipIfUnreferenced;
        if (_codec.Send(packet) == DecodeResult.Failed && UsesGpu)
            FallBack("The device failed");
    }

    /// <summary>
    /// The next frame, in memory; or null, and then whether the stream has ended or more input is needed.
    /// </summary>
    public Frame? Receive(out bool hasEnded)
    {
        // One error costs one frame. A run of them with no input between would never end.
        for (var errors = 0; errors < 64; )
        {
            var frame = new Frame();
            var result = _codec.Receive(frame);
            hasEnded = result == DecodeResult.Ended;
            if (result == DecodeResult.Done)
            {
                if (Accept(frame) is { } accepted)
                    return accepted;
                continue;
            }

            frame.Dispose();
            if (result == DecodeResult.NeedsInput && _replay.TryDequeue(out var packet))
            {
                _codec.Send(packet);
                packet?.Dispose();
            }
            else if (result is DecodeResult.NeedsInput or DecodeResult.Ended)
            {
                return null;
            }
            else if (result == DecodeResult.Failed && UsesGpu)
            {
                FallBack("The device failed");
            }
            else
            {
                errors++;
            }
        }
        hasEnded = _isDraining;
        return null;
    }

    public void Flush()
    {
        _codec.Flush();
        Forget();
        _isDraining = false;
        _lastTime = null;
        _repeatsUntil = null;
    }

    public void Dispose()
    {
        Forget();
        _codec.Dispose();
    }

    private Frame? Accept(Frame frame)
    {
        if (UsesGpu)
        {
            using var surface = frame;
            if ((surface.IsOnGpu ? surface.Download() : null) is not { } downloaded)
            {
                // FFmpeg would go on in software by itself, but on one core.
                FallBack(
                    surface.IsOnGpu ? "The device failed" : $"The device does not take this kind of {_track.Codec}"
                );
                return null;
            }
            frame = downloaded;
            Release(Math.Max(0, _kept.FindLastIndex(packet => packet.IsKey && packet.Time <= frame.Time)));
        }
        else if (frame.Time <= _repeatsUntil)
        {
            frame.Dispose();
            return null;
        }
        IsOnGpu = UsesGpu;
        _lastTime = frame.Time;
        _repeatsUntil = null;
        return frame;
    }

    private void Keep(Packet packet)
    {
        // Beyond this, software picks up at the next key frame instead.
        if (_keptBytes > MaxKeptBytes)
            Release(_kept.Count);
        _kept.Add(packet.Clone());
        _keptBytes += packet.Size;
    }

    private void FallBack(string cause)
    {
        // A device that was reset turns everything down, so even a refusal may be its own fault.
        HardwareDevices.Shared.Forget(_codec.Device!);
        var software = OpenSoftware(cause);
        FFmpegLog.Warn($"{_source.Name}: {cause}; decoding goes on in software.");
        _codec.Dispose();
        _codec = software;
        _repeatsUntil = _lastTime;
        foreach (var packet in _kept.SkipWhile(packet => !packet.IsKey))
            _replay.Enqueue(packet.Clone());
        if (_isDraining)
            _replay.Enqueue(null);
        Release(_kept.Count);
    }

    private Codec OpenSoftware(string cause) =>
        _mode == HardwareDecodingMode.Required
            ? throw _source.Error(
                MediaFailureReason.HardwareUnavailable,
                $"{cause}, and hardware decoding is required. Set HardwareDecoding to Auto to allow software."
            )
            : Codec.Open(_track, IsLowDelay) ?? throw _source.NoDecoderFor(_track);

    private void Release(int count)
    {
        foreach (var packet in _kept.Take(count))
        {
            _keptBytes -= packet.Size;
            packet.Dispose();
        }
        _kept.RemoveRange(0, count);
    }

    private void Forget()
    {
        Release(_kept.Count);
        while (_replay.TryDequeue(out var packet))
            packet?.Dispose();
    }
}
