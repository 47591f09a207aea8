using System.Globalization;

namespace Footlight.Audio;

/// <summary>The LOOPSTART, LOOPLENGTH and LOOPEND tags of game music. A value is in frames, or is a time.</summary>
internal sealed class LoopTags
{
    /// <summary>No tag that we look for is longer, in bytes.</summary>
    public const int LongestTag = 256;

    private string? _start;
    private string? _length;
    private string? _end;

    public void Add(string name, string value)
    {
        switch (string.Concat(name.Where(char.IsAsciiLetter)).ToUpperInvariant())
        {
            case "LOOPSTART":
                _start = value;
                break;
            case "LOOPLENGTH":
                _length = value;
                break;
            case "LOOPEND":
                _end = value;
                break;
        }
    }

    /// <summary>The loop in frames. An end that is missing, or that lies beyond the sound's, is the sound's.</summary>
    public (long Start, long Length) ToLoop(int sampleRate, long frames)
    {
        long start = Parse(_start, sampleRate) ?? 0;
        long? end = Parse(_length, sampleRate) is > 0 and var length ? start + length : Parse(_end, sampleRate);
        return (start, (end > 0 ? Math.Min(end.Value, frames) : frames) - start);
    }

    private static long? Parse(string? text, int sampleRate)
    {
        if (text is null)
            return null;
        text = text.Trim();
        double value = 0;
        foreach (string part in text.Split(':'))
        {
            if (!double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number))
                return null;
            value = 60 * value + number;
        }
        double frames = text.AsSpan().ContainsAny(':', '.') ? value * sampleRate : value;
        return frames is >= 0 and <= int.MaxValue ? (long)Math.Round(frames) : null;
    }
}
