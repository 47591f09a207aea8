namespace Footlight.Media;

/// <summary>Whether the GPU decodes video.</summary>
public enum HardwareDecodingMode
{
    /// <summary>On the GPU where it can, and in software otherwise, even from the middle of a file.</summary>
    Auto,

    /// <summary>Always in software.</summary>
    Off,

    /// <summary>On the GPU, or the media fails with <see cref="MediaFailureReason.HardwareUnavailable"/>.</summary>
    Required,
}
