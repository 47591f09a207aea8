namespace Footlight.Audio;

/// <summary>
/// A queue of interleaved stereo samples on their way to a device. One thread writes; any thread may use the rest.
/// </summary>
internal interface IAudioSink : IDisposable
{
    /// <summary>The rate, in hertz, that written samples must have.</summary>
    int SampleRate { get; }

    /// <summary>Frames written that the device has not taken yet. It falls in steps of one device period.</summary>
    int QueuedFrames { get; }

    /// <summary>The frames that the device takes at a time. It can change with the device.</summary>
    int PeriodFrames { get; }

    /// <summary>How long, about, a taken frame waits until it is heard.</summary>
    int DelayFrames { get; }

    /// <summary>While true, as it is at first, the device takes nothing.</summary>
    bool IsPaused { get; set; }

    /// <summary>A linear gain, which also acts on what is already queued.</summary>
    float Gain { get; set; }

    /// <summary>Appends whole frames. Never blocks.</summary>
    void Write(ReadOnlySpan<float> samples);

    /// <summary>Drops what is queued.</summary>
    void Flush();
}
