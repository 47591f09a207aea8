namespace Footlight.Media;

/// <summary>
/// The sound as one unbroken run of stereo samples from a seek on, through all its periods: what overlaps is cut, and
/// gaps are filled with silence. So a sample's time follows from counting.
/// </summary>
internal sealed class SoundFeed(SourceInfo source, Demuxer demuxer, int sampleRate, Action<MediaException> trackFailed)
    : IDisposable
{
    /// <summary>Nobody hears a change of pitch this small: it is a twelfth of a semitone.</summary>
    public const double MostDetuning = 0.005;

    private const int Channels = 2;
    private const long NothingDecoded = long.MinValue;

    // Timestamps wobble, and padding leaves gaps between periods. Without a picture, this much is played across.
    private static readonly TimeSpan Tolerance = TimeSpan.FromMilliseconds(250);

    // Beside a picture, a real drift has to be put right sooner, and a period has to be given its time.
    private static readonly TimeSpan SyncTolerance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan JoinTolerance = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestLiveJump = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan SilenceStep = TimeSpan.FromMilliseconds(20);

    private readonly HashSet<TrackFormat> _undecodable = [];
    private readonly AudioDecoder _decoder = new(source, sampleRate, Channels);
    private int _serial;
    private Period? _period;
    private TrackFormat? _track;
    private TimeSpan _timeOfFirstFrame;
    private float[] _decoded = [];
    private Memory<float> _unread;
    private long _silence;
    private long _decodedUntil = NothingDecoded;
    private bool _isAligned;
    private bool _hasReportedHopeless;

    public string? DecoderName => _decoder.Name;

    public long FramesRead { get; private set; }

    /// <summary>The time of the next sample.</summary>
    public TimeSpan Time => TimeOf(FramesRead);

    /// <summary>For any thread.</summary>
    public TimeSpan? DecodedUntil =>
        Volatile.Read(ref _decodedUntil) is not NothingDecoded and var ticks ? new(ticks) : null;

    public bool HasEnded { get; private set; }

    /// <summary>
    /// A speed within <see cref="MostDetuning"/> of 1. Unlike the stretcher, it needs no sound in hand.
    /// </summary>
    public double? Speed
    {
        set => _decoder.Speed = value;
    }

    /// <summary>The item that is being decoded.</summary>
    public MediaItem? Item => _decoder.Period?.Item;

    private SourceInfo Source => Item?.Info ?? source;

    public TimeSpan TimeOf(double frame) => _timeOfFirstFrame + TimeSpan.FromSeconds(frame / sampleRate);

    public void Restart(Timeline timeline)
    {
        _decoder.Flush();
        _serial = timeline.Serial;
        _period = timeline.First;
        _timeOfFirstFrame = timeline.First.StartTime;
        _unread = default;
        _silence = 0;
        _decodedUntil = NothingDecoded;
        _isAligned = false;
        FramesRead = 0;
        HasEnded = false;
    }

    /// <summary>Leaves out all that comes before a later time.</summary>
    public void SkipTo(TimeSpan time)
    {
        var frames = (long)((time - Time).TotalSeconds * sampleRate);
        if (frames <= 0)
            return;
        _timeOfFirstFrame += TimeSpan.FromSeconds((double)frames / sampleRate);
        var fromSilence = Math.Min(frames, _silence);
        _silence -= fromSilence;
        _unread = _unread[(int)Math.Min(_unread.Length, (frames - fromSilence) * Channels)..];
        _isAligned &= !_unread.IsEmpty;
    }

    /// <summary>Returns the count of samples: 0 at the end, and while packets are awaited.</summary>
    public int Read(Span<float> samples)
    {
        while (_silence == 0 && _unread.IsEmpty)
        {
            if (HasEnded || !DecodeOrGiveUpTrack())
                return 0;
        }

        var count = (int)Math.Min(samples.Length, _silence > 0 ? _silence * Channels : _unread.Length);
        if (_silence > 0)
        {
            samples[..count].Clear();
            _silence -= count / Channels;
        }
        else
        {
            _unread.Span[..count].CopyTo(samples);
            _unread = _unread[count..];
        }
        FramesRead += count / Channels;
        return count;
    }

    public void Dispose() => _decoder.Dispose();

    // Beside a picture, a track that cannot be decoded costs only itself. An app's own source is held to more.
    private bool DecodeOrGiveUpTrack()
    {
        try
        {
            var hasProgressed = Decode();
            if (Source.HasVideo && _decoder.IsHopeless && !_hasReportedHopeless)
            {
                _hasReportedHopeless = true;
                trackFailed(Source.NothingDecoded("sound"));
            }
            return hasProgressed;
        }
        catch (MediaException e) when (Source is { HasVideo: true, MostUndecodable: null })
        {
            _undecodable.Add(_track!);
            _decoder.Flush();
            trackFailed(e);
            return true;
        }
    }

    private bool Decode()
    {
        if (_decoder.Receive(out var sound))
        {
            if (!sound.Samples.IsEmpty)
                Align(sound.Samples, sound.Time ?? DecodedUntil ?? (_period!.Offset - Source.ClipStart));
            return true;
        }

        var silentUntil = demuxer.SilentUntil;
        if (demuxer.Audio.Take(_serial, out var hasEnded) is { } next)
        {
            using var packet = next.Packet;
            _track = packet.Track;
            if (_undecodable.Contains(_track))
                PlaySilence((next.Time - Time).AtMost(TimeSpan.FromSeconds(1)));
            else
                _decoder.Send(packet, next.Period);
            return true;
        }
        if (hasEnded)
        {
            HasEnded = _decoder.HasEnded;
            _decoder.Complete();
            return true;
        }
        if (!demuxer.IsAudioDry && !(Time + SilenceStep <= silentUntil))
            return false;
        PlaySilence(SilenceStep);
        return true;
    }

    // That keeps the clock going for the picture.
    private void PlaySilence(TimeSpan duration)
    {
        _silence = (long)Math.Max(0, duration.TotalSeconds * sampleRate);
        _isAligned = false;
    }

    private void Align(ReadOnlySpan<float> samples, TimeSpan time)
    {
        var end = time + TimeSpan.FromSeconds((double)samples.Length / Channels / sampleRate);
        Volatile.Write(ref _decodedUntil, end.Ticks);
        if (_decoder.Period != _period)
            Join(_decoder.Period!, time);

        // RTSP moves a track's times when it learns how the tracks line up. Silence would only add to the delay.
        if (
            Source.IsRealTime
            && _isAligned
            && time - Time is var jump
            && jump > SyncTolerance
            && jump < LongestLiveJump
        )
            _timeOfFirstFrame += jump;
        var gap = time - Time;
        var followsOn = _isAligned && gap.Duration() <= (Source.HasVideo ? SyncTolerance : Tolerance);
        var frames = followsOn ? 0 : (long)Math.Round(gap.TotalSeconds * sampleRate);
        samples = samples[(int)Math.Min(samples.Length, Math.Max(0, -frames) * Channels)..];
        _silence = Math.Max(0, frames);
        _isAligned = frames == 0 || !samples.IsEmpty;
        if (_decoder.Speed is { } speed)
            _timeOfFirstFrame += TimeSpan.FromSeconds((speed - 1) * samples.Length / Channels / sampleRate);
        if (_decoded.Length < samples.Length)
            _decoded = new float[samples.Length];
        samples.CopyTo(_decoded);
        _unread = _decoded.AsMemory(0, samples.Length);
    }

    // No container states a length to the sample. Periods are joined as they are, and the time gives way.
    private void Join(Period next, TimeSpan firstSound)
    {
        bool TryGoOnAt(TimeSpan time, bool hasPicture)
        {
            var gap = time - Time;
            if (!_isAligned || gap.Duration() > (hasPicture ? JoinTolerance : Tolerance))
                return false;
            _timeOfFirstFrame += gap;
            return true;
        }

        var hadPicture = _period!.Source.Info.HasVideo;
        if (!hadPicture)
            TryGoOnAt(next.StartTime, hasPicture: false);
        _isAligned = TryGoOnAt(firstSound, hadPicture || next.Source.Info.HasVideo);
        _period = next;
    }
}
