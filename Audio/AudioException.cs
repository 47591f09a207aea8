namespace Footlight.Audio;

/// <summary>Why a sound could not be loaded or played.</summary>
public enum AudioFailureReason
{
    /// <summary>There is no file at the path.</summary>
    NotFound,

    /// <summary>The file or stream could not be read.</summary>
    Unreadable,

    /// <summary>The data is not a WAV file, or holds an encoding that is not supported.</summary>
    UnsupportedFormat,

    /// <summary>The file lacks a part that it needs, or contradicts itself.</summary>
    Damaged,

    /// <summary>The sound's size, sample rate or channel count is past a limit.</summary>
    LimitExceeded,

    /// <summary>A native library that was asked for is not installed.</summary>
    LibraryMissing,
}

/// <summary>A sound could not be loaded or played. The message names the cause and what to do.</summary>
public sealed class AudioException : Exception
{
    internal AudioException(AudioFailureReason reason, string message, Exception? innerException = null)
        : base(message, innerException) => Reason = reason;

    /// <summary>The kind of failure, for an app to switch on.</summary>
    public AudioFailureReason Reason { get; }
}
