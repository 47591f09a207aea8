namespace Footlight.Audio;

/// <summary>The channels in a buffer of samples.</summary>
public enum AudioChannels
{
    /// <summary>One channel.</summary>
    Mono = 1,

    /// <summary>Two channels, interleaved, left first.</summary>
    Stereo = 2,
}
