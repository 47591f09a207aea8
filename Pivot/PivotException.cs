namespace Footlight.Pivot;

/// <summary>Why a collection or a state could not be read.</summary>
public enum PivotFailureReason
{
    /// <summary>The file or address does not exist.</summary>
    NotFound,

    /// <summary>The file or address exists, but may not be read or written.</summary>
    AccessDenied,

    /// <summary>The server could not be reached, or the transfer broke off.</summary>
    Network,

    /// <summary>The data is in a format that cannot be opened.</summary>
    UnsupportedFormat,

    /// <summary>The data is damaged, or a value does not fit its property.</summary>
    InvalidData,

    /// <summary>The data is past a documented limit.</summary>
    LimitExceeded,

    /// <summary>The text of a viewer state is malformed, or does not fit the collection.</summary>
    InvalidState,

    /// <summary>A binding, getter or template of the app's failed.</summary>
    BindingFailed,
}

/// <summary>Bad input to Footlight.Pivot or to a PivotViewer. The message names the cause.</summary>
public sealed class PivotException : Exception
{
    /// <summary>Creates the exception.</summary>
    public PivotException(PivotFailureReason reason, string message, Exception? innerException = null)
        : base(message, innerException) => Reason = reason;

    /// <summary>The kind of failure, for an app to switch on.</summary>
    public PivotFailureReason Reason { get; }
}
