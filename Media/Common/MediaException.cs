namespace Footlight.Media;

/// <summary>Why media could not be opened or played. Later releases may add reasons.</summary>
public enum MediaFailureReason
{
    /// <summary>None of the other reasons. The inner exception has the cause.</summary>
    Unexpected,

    /// <summary>FFmpeg's libraries were not found. The message has the command that installs them.</summary>
    FFmpegMissing,

    /// <summary>FFmpeg was found, but in a version that Footlight cannot use.</summary>
    FFmpegUnsupported,

    /// <summary>No such file, resource or address exists.</summary>
    NotFound,

    /// <summary>The system or the server refused access.</summary>
    AccessDenied,

    /// <summary>The address is of a kind that is not played, or a playlist refers to what it may not.</summary>
    UnsupportedSource,

    /// <summary>The content is not media, or lacks the picture or sound that was asked for.</summary>
    NotMedia,

    /// <summary>This FFmpeg has no decoder for the content.</summary>
    UnsupportedCodec,

    /// <summary>The content is too damaged to decode.</summary>
    DecodingFailed,

    /// <summary>The picture or sound is beyond a limit, which the message names.</summary>
    LimitExceeded,

    /// <summary>Reading the file or stream failed.</summary>
    ReadFailed,

    /// <summary>The server could not be reached, answered with an error, or dropped the connection for good.</summary>
    Network,

    /// <summary>The server sent nothing for too long.</summary>
    Timeout,

    /// <summary>The server's certificate could not be verified.</summary>
    Certificate,

    /// <summary>Hardware decoding is required, and no device decodes this video.</summary>
    HardwareUnavailable,
}

/// <summary>
/// Media could not be opened or played. The message names the source and the cause, and says what to do.
/// </summary>
public sealed class MediaException : Exception
{
    internal MediaException(MediaFailureReason reason, string message, Exception? inner = null)
        : base(message, inner) => Reason = reason;

    /// <summary>The cause, for an app to switch on.</summary>
    public MediaFailureReason Reason { get; }

    /// <summary>What to report for anything that a source's thread has caught.</summary>
    internal static MediaException From(Exception e, string source) =>
        e as MediaException ?? About(source, MediaFailureReason.Unexpected, e.Message, e);

    internal static MediaException About(
        string source,
        MediaFailureReason reason,
        string cause,
        Exception? inner = null
    ) => new(reason, $"{source}: {cause}", inner);
}
