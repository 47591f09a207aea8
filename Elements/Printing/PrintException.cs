namespace Footlight.Elements;

/// <summary>Why a document could not be printed. Later releases may add reasons.</summary>
public enum PrintFailureReason
{
    /// <summary>A PrintPage handler gave no visual, or one that is hidden or has no size.</summary>
    NothingToPrint,

    /// <summary>The file is read-only, or the system refused access to it or its folder.</summary>
    AccessDenied,

    /// <summary>The file or stream could not be written.</summary>
    WriteFailed,

    /// <summary>The system has no way to print.</summary>
    PrintingUnavailable,

    /// <summary>The system's printing did not take the job: there is no such printer, say.</summary>
    Refused,
}

/// <summary>A document could not be printed. The message names the cause and what to do.</summary>
public sealed class PrintException : Exception
{
    internal PrintException(PrintFailureReason reason, string message, Exception? innerException = null)
        : base(message, innerException) => Reason = reason;

    /// <summary>The kind of failure, for an app to switch on.</summary>
    public PrintFailureReason Reason { get; }
}
