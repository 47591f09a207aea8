namespace Footlight.Audio;

/// <summary>Why a sound could not be loaded or played. Later releases may add reasons.</summary>
public enum AudioFailureReason
{
    /// <summary>There is no file at the path.</summary>
    NotFound,

    /// <summary>The system refused access to the file.</summary>
    AccessDenied,

    /// <summary>Reading the file or stream failed.</summary>
    ReadFailed,

    /// <summary>The data is not WAV, Ogg or MP3, or holds an encoding that is not supported.</summary>
    UnsupportedFormat,

    /// <summary>The file lacks a part that it needs, or contradicts itself.</summary>
    InvalidData,

    /// <summary>The sound's size, sample rate or channel count is past a limit, or it does not fit in memory.</summary>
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

    internal static AudioException Damaged(string format, string cause, Exception? error = null) =>
        new(AudioFailureReason.InvalidData, $"The {format} file is damaged: {cause}. Copy or export it again.", error);

    internal static AudioException Unsupported(string cause) =>
        new(
            AudioFailureReason.UnsupportedFormat,
            $"{cause} Convert it to PCM WAV, or load it with MediaFile.LoadSoundEffect."
        );

    /// <summary>A failure to open or load a file, in a message that begins with its name.</summary>
    internal static AudioException About(string path, Exception error)
    {
        var (reason, cause) = error switch
        {
            AudioException known => (known.Reason, known.Message),
            FileNotFoundException or DirectoryNotFoundException => (
                AudioFailureReason.NotFound,
                "There is no such file. Check the path."
            ),
            _ when Directory.Exists(path) => (AudioFailureReason.ReadFailed, "This is a folder. Name a sound file."),
            UnauthorizedAccessException => (
                AudioFailureReason.AccessDenied,
                "Access is denied. Check the file's permissions."
            ),
            _ => (AudioFailureReason.ReadFailed, $"The file could not be read: {error.Message}"),
        };
        return new AudioException(reason, $"{path}: {cause}", error);
    }
}
