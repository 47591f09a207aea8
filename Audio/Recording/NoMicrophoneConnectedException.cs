namespace Footlight.Audio;

/// <summary>A <see cref="Microphone"/> could not be started.</summary>
public sealed class NoMicrophoneConnectedException : Exception
{
    internal NoMicrophoneConnectedException(string name)
        : base($"{name} could not be opened. Check that it is plugged in, and that the app may record.") { }
}
