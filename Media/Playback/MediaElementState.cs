namespace Footlight.Media;

/// <summary>What a player is doing.</summary>
public enum MediaElementState
{
    /// <summary>There is no source, or it has failed.</summary>
    Closed,

    /// <summary>The source is being opened. Commands are kept until it is open.</summary>
    Opening,

    /// <summary>Playing is held up until more has arrived.</summary>
    Buffering,

    /// <summary>The position is advancing.</summary>
    Playing,

    /// <summary>The position stands still, and its frame shows.</summary>
    Paused,

    /// <summary>Stopped at the start.</summary>
    Stopped,
}
