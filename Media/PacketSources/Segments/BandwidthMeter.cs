namespace Footlight.Media;

/// <summary>So many bytes in so long.</summary>
internal readonly record struct Transfer(long Bytes, TimeSpan Elapsed);

/// <summary>Estimates a link from its downloads. It believes bad news at once, and good news slowly.</summary>
internal sealed class BandwidthMeter
{
    private const double Weight = 0.4;

    // Times are averaged, not rates, or one download from a cache would outweigh many.
    private double? _secondsPerBit;

    /// <summary>Null before the first download.</summary>
    public double? BitsPerSecond => 1 / _secondsPerBit;

    public void Add(Transfer transfer)
    {
        if (transfer.Bytes == 0)
            return;
        var latest = transfer.Elapsed.TotalSeconds / (8.0 * transfer.Bytes);
        _secondsPerBit = Math.Max(latest, double.Lerp(_secondsPerBit ?? latest, latest, Weight));
    }
}
