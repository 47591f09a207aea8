using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Footlight.Media;

/// <summary>
/// Takes out of one answer's body the blocks of text that an Icecast or SHOUTcast server puts in at a fixed interval.
/// </summary>
/// <param name="interval">The bytes of sound from one block to the next.</param>
/// <param name="titleFound">Told each title, before the bytes that follow it are read. Null is no title.</param>
internal sealed class IcyMetadata(int interval, Action<string?> titleFound)
{
    private const int BlockUnit = 16;
    private const string TitleStart = "StreamTitle='";

    private readonly int _interval = interval;
    private int _untilBlock = interval;

    /// <summary>Null if the answer has no such blocks.</summary>
    public static IcyMetadata? Of(HttpResponseMessage response, Action<string?> titleFound) =>
        int.TryParse(Header(response, "icy-metaint"), NumberStyles.None, null, out var interval) && interval > 0
            ? new IcyMetadata(interval, titleFound)
            : null;

    public static string? Header(HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out var values)
            ? Decode(Encoding.Latin1.GetBytes(values.First())).Trim()
            : null;

    /// <summary>Nothing states the encoding, and older servers use Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    public async ValueTask<int> ReadAsync(Stream body, Memory<byte> buffer, CancellationToken cancellation)
    {
        if (_untilBlock == 0)
        {
            var length = new byte[1];
            if (await body.ReadAsync(length, cancellation).ConfigureAwait(false) == 0)
                return 0;
            var block = new byte[length[0] * BlockUnit];
            await body.ReadExactlyAsync(block, cancellation).ConfigureAwait(false);
            FindTitle(Decode(block).TrimEnd('\0'));
            _untilBlock = _interval;
        }
        var sound = buffer[..Math.Min(buffer.Length, _untilBlock)];
        var count = await body.ReadAsync(sound, cancellation).ConfigureAwait(false);
        _untilBlock -= count;
        return count;
    }

    private void FindTitle(string block)
    {
        var start = block.IndexOf(TitleStart, StringComparison.Ordinal);
        if (start < 0)
            return;
        // Nothing is escaped, so only a quote and a semicolon together end it.
        var title = block[(start + TitleStart.Length)..];
        var end = title.IndexOf("';", StringComparison.Ordinal);
        title = (end < 0 ? title.TrimEnd('\'') : title[..end]).Trim();
        titleFound(title == "" ? null : title);
    }
}
