namespace Footlight.Media;

/// <summary>Joins one track across runs of segments, so that nothing in an overlap is played twice.</summary>
internal sealed class TrackSplicer
{
    private int? _index;
    private int _codec;
    private TimeSpan? _floor;

    /// <summary>What its packets are given. It stays the same for as long as one decoder can read them.</summary>
    public TrackFormat? Format { get; private set; }

    /// <summary>The position that it has been handed on up to. Null after a seek.</summary>
    public TimeSpan? End { get; private set; }

    public void Forget() => End = null;

    /// <param name="track">In the next run, or null if that has none.</param>
    /// <param name="keepsDecoder">The decoder may go on, if it is able to.</param>
    /// <param name="followsOn">The run cannot overlap the last.</param>
    public void Splice(TrackFormat? track, bool keepsDecoder, bool followsOn)
    {
        _index = track?.Index;
        _codec = track?.CodecId ?? 0;
        if (!followsOn)
            _floor = End;
        var isSame = Format is not null && track is not null && (followsOn || IsLike(Format, track));
        if (!keepsDecoder || !isSame)
            Format = track;
    }

    /// <summary>Gives a packet the track's format, if it is of this track.</summary>
    public bool TryAdopt(Packet packet)
    {
        if (packet.Track.Index != _index)
            return false;
        // A broadcast can change a track's codec.
        if (packet.Track.CodecId != _codec)
            Splice(packet.Track, keepsDecoder: false, followsOn: true);
        packet.Track = Format!;
        // FFmpeg takes the start of each run for the start of the sound, and would cut the encoder's delay from it.
        if (packet.Track.IsAudio)
            packet.DropSideData();
        return true;
    }

    /// <summary>
    /// False for sound that has been handed on already. Such video is still decoded, for what follows.
    /// </summary>
    public bool Admit(Packet packet)
    {
        var isVideo = packet.Track.IsVideo;
        var duration = packet is { Duration.Ticks: 0 } && isVideo ? packet.Track.UsualFrameDuration : packet.Duration;
        if (!(packet.Time + duration / 2 < _floor))
            End = Timestamps.Max(End, (packet.Time + duration)?.AtMost(packet.CutAt));
        else if (isVideo)
            packet.EditOut();
        else
            return false;
        return true;
    }

    private static bool IsLike(TrackFormat first, TrackFormat second)
    {
        var hasSameShape = first.IsVideo || (first.SampleRate, first.Channels) == (second.SampleRate, second.Channels);
        return first.CodecId == second.CodecId
            && hasSameShape
            && first.CopySetup().AsSpan().SequenceEqual(second.CopySetup());
    }
}
