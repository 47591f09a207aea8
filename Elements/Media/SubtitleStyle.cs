using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>
/// How a <see cref="MediaElement"/> draws text subtitles. A cue's own italics, bold and colour come first. Pictures,
/// and ASS that libass draws, keep their own look.
/// </summary>
public sealed record SubtitleStyle
{
    /// <summary>The font. Null, the default, is the one that the element inherits.</summary>
    public FontFamily? FontFamily { get; init; }

    /// <summary>Normal by default.</summary>
    public FontWeight FontWeight { get; init; } = FontWeight.Normal;

    /// <summary>The letters. White by default.</summary>
    public Color Foreground { get; init; } = Colors.White;

    /// <summary>The box behind the letters. Translucent black by default.</summary>
    public Color Background { get; init; } = Color.FromUInt32(0xB8000000);

    /// <summary>An edge around the letters. Transparent, the default, draws none.</summary>
    public Color Outline { get; init; } = Colors.Transparent;
}
