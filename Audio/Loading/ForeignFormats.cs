namespace Footlight.Audio;

/// <summary>Names what a file is when it is none that we read.</summary>
internal static class ForeignFormats
{
    /// <param name="header">The file's first bytes, or those after its ID3 tag.</param>
    public static string? Identify(ReadOnlySpan<byte> header) =>
        header switch
        {
            [0xFF, var second, ..] when (second & 0xF6) == 0xF0 => "AAC",
            [0xFF, var second, ..] when (second & 0xE6) == 0xE4 => "MP2",
            _ when header.StartsWith("fLaC"u8) => "FLAC",
            _ when header.StartsWith("FORM"u8) => "AIFF",
            _ when header.StartsWith("caff"u8) => "CAF",
            _ when header.StartsWith("riff"u8) => "Wave64",
            _ when header.StartsWith(".snd"u8) => "Sun AU",
            _ when header.StartsWith("MThd"u8) => "MIDI",
            [0x1A, 0x45, 0xDF, 0xA3, ..] => "Matroska or WebM",
            [0x30, 0x26, 0xB2, 0x75, ..] => "WMA",
            _ when header.IndexOf("ftyp"u8) == 4 => "MP4 or M4A",
            _ when header.EndsWith("AVI "u8) => "AVI",
            _ when header.EndsWith("XWMA"u8) => "xWMA",
            [0, 0, 1, 0xBA, ..] or [0x47, 0x40, ..] => "an MPEG container",
            [0x46, 0x4C, 0x56, 1, ..] => "FLV",
            _ => null,
        };
}
