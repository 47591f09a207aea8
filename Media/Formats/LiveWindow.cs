namespace Footlight.Media;

/// <summary>The part of a live HLS or DASH stream that can be sought in. It moves on with time.</summary>
/// <param name="Start">The earliest position that the server still has.</param>
/// <param name="End">The position to play live from, a safe way behind the newest that the server has.</param>
public readonly record struct LiveWindow(TimeSpan Start, TimeSpan End);
