namespace SoundLab;

/// <summary>The lab's way to the speakers: mixer, tap, stretcher, device.</summary>
internal sealed class SignalChain : IDisposable
{
    public SignalChain()
    {
        Mixed = new Tap(Mixer);
        Stretcher = new TimeStretchSampleProvider(Mixed);
        Output = new SoundOutput(Stretcher);
    }

    public SoundMixer Mixer { get; } = new();

    public Tap Mixed { get; }

    public TimeStretchSampleProvider Stretcher { get; }

    public SoundOutput Output { get; }

    public void Dispose()
    {
        Output.Dispose();
        Stretcher.Dispose();
    }
}
