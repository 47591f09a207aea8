namespace Footlight.Audio;

/// <summary>Whether a <see cref="Microphone"/> is recording.</summary>
public enum MicrophoneState
{
    /// <summary>It is recording.</summary>
    Started,

    /// <summary>It has not been started, was stopped, or has lost its device.</summary>
    Stopped,
}
