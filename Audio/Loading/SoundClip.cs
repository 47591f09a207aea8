namespace Footlight.Audio;

/// <summary>
/// A sound of one or two channels, and the region that loops. It is decoded whole, or in chunks as it is streamed.
/// </summary>
internal sealed class SoundClip
{
    public static readonly SoundClip Empty = new(
        [
            [],
        ],
        SoundLimits.MinSampleRate,
        default
    );
    private readonly float[][] _channels = [];
    private volatile bool _isWithdrawn;

    public SoundClip(float[][] channels, int sampleRate, (long Start, long Length) loop)
    {
        _channels = channels;
        Channels = channels.Length;
        Frames = channels[0].Length;
        SampleRate = sampleRate;
        Loop = LoopRegion.Within(loop, Frames);
    }

    public SoundClip(SoundInfo info, ChunkCache chunks)
    {
        Chunks = chunks;
        Channels = info.KeptChannels;
        Frames = (int)info.Frames;
        SampleRate = info.SampleRate;
        Loop = LoopRegion.Within(info.Loop, Frames);
    }

    public int Channels { get; }

    public int Frames { get; }

    public int SampleRate { get; }

    public LoopRegion Loop { get; }

    /// <summary>Null unless it is streamed.</summary>
    public ChunkCache? Chunks { get; }

    public bool IsWithdrawn => _isWithdrawn;

    /// <summary>For a clip that is decoded whole.</summary>
    public ReadOnlySpan<float> Channel(int index) => _channels[index];

    /// <summary>The samples that lie together from a frame on: none if they have not been loaded.</summary>
    public ReadOnlySpan<float> From(int channel, int frame) =>
        Chunks is null ? _channels[channel].AsSpan(frame) : Chunks.From(channel, frame);

    /// <summary>Stops every voice that is playing the clip, in whichever mixer.</summary>
    public void Withdraw()
    {
        _isWithdrawn = true;
        Chunks?.Close();
    }
}
