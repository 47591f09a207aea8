namespace Footlight.Audio;

/// <summary>Changes the speed of interleaved samples and keeps their pitch. For one thread at a time.</summary>
internal interface ITimeStretcher : IDisposable
{
    /// <summary>Input frames for each output frame. It may change at any moment, without a click.</summary>
    double Tempo { get; set; }

    /// <summary>The input frame, counted from the last reset, that the next frame read stands for.</summary>
    double SourcePosition { get; }

    /// <summary>Appends whole frames of input.</summary>
    void Write(ReadOnlySpan<float> samples);

    /// <summary>Takes whole frames of output, and returns the count of samples: 0 when more input is needed.</summary>
    int Read(Span<float> samples);

    /// <summary>Says that the input has ended, so that its tail can be read.</summary>
    void Complete();

    /// <summary>Forgets all input and output.</summary>
    void Reset();
}
