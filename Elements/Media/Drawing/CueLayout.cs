using Avalonia;
using Avalonia.Media;
using Avalonia.Media.Immutable;
using Avalonia.Media.TextFormatting;
using Avalonia.Media.TextFormatting.Unicode;
using Avalonia.Utilities;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>Lines of subtitle text in their box, shaped and wrapped. It needs no UI thread.</summary>
/// <remarks>Each line reads in the direction of its own script, whatever the window's is.</remarks>
internal sealed class CueLayout : IDisposable
{
    // More than fits on any picture. The rest would only hold up the render thread.
    private const int MaxCharacters = 2000;
    private const int OutlineCopies = 12;

    private readonly List<Row> _rows = [];
    private readonly SubtitleStyle _style;
    private readonly double _fontSize;
    private readonly double _alignment;
    private readonly Thickness _padding;
    private readonly Size _textSize;

    /// <param name="lines">Wrapped where they are too wide.</param>
    /// <param name="alignment">From 0, at the left, to 1.</param>
    /// <param name="style">With its font filled in.</param>
    /// <param name="fontSize">Of every letter.</param>
    /// <param name="maxWidth">Of the box.</param>
    public CueLayout(
        IEnumerable<IReadOnlyList<CueRun>> lines,
        double alignment,
        SubtitleStyle style,
        double fontSize,
        double maxWidth
    )
    {
        _style = style;
        _fontSize = fontSize;
        _alignment = alignment;
        _padding = new Thickness(fontSize * 0.45, fontSize * 0.15);
        var room = MaxCharacters;
        foreach (var line in lines.TakeWhile(_ => room > 0))
            room -= AddLine(line, room, Math.Max(fontSize, maxWidth - 2 * _padding.Left));
        _textSize = new Size(_rows.Select(row => row.Width).DefaultIfEmpty().Max(), _rows.Sum(row => row.Height));
    }

    public Size Size => _textSize.Inflate(_padding);

    public void Draw(ImmediateDrawingContext context, Point corner)
    {
        var radius = _fontSize * 0.2;
        if (_style.Background.A > 0)
            context.DrawRectangle(Brush(_style.Background), null, new Rect(corner, Size), radius, radius);
        var origin = corner + new Vector(_padding.Left, _padding.Top);
        // The glyphs' paths cannot be had off the UI thread, so an outline is the text drawn all round itself.
        var reach = Math.Max(1, _fontSize * 0.06);
        for (var i = 0; i < OutlineCopies && _style.Outline.A > 0; i++)
        {
            var (y, x) = Math.SinCos(Math.Tau * i / OutlineCopies);
            DrawText(context, origin + new Vector(x, y) * reach, Brush(_style.Outline));
        }
        DrawText(context, origin, null);
    }

    public void Dispose() => _rows.ForEach(row => row.Pieces.ForEach(piece => piece.Glyphs.Dispose()));

    private static ImmutableSolidColorBrush Brush(Color color) => new(color);

    // The first letter decides, as in Unicode's bidirectional algorithm.
    private static FlowDirection DirectionOf(string text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            switch (new Codepoint((uint)rune.Value).BiDiClass)
            {
                case BidiClass.LeftToRight:
                    return FlowDirection.LeftToRight;
                case BidiClass.RightToLeft or BidiClass.ArabicLetter or BidiClass.RightToLeftEmbedding:
                    return FlowDirection.RightToLeft;
            }
        }
        return FlowDirection.LeftToRight;
    }

    private static Row ToRow(TextLine line, FlowDirection direction)
    {
        var row = new Row(line.Width, line.Height, line.Baseline, []);
        // The space that a line was wrapped at does not count in its width.
        var x = direction == FlowDirection.RightToLeft ? line.Width - line.WidthIncludingTrailingWhitespace : 0;
        foreach (var run in line.TextRuns.OfType<ShapedTextRun>())
        {
            if (run.GlyphRun.TryCreateImmutableGlyphRunReference() is { } glyphs)
            {
                var bounds = new Rect(new Point(x, line.Baseline - run.Baseline), run.Size);
                var isUnderlined = run.Properties.BackgroundBrush is not null;
                row.Pieces.Add(
                    new Piece(glyphs, bounds, (IImmutableBrush)run.Properties.ForegroundBrush!, isUnderlined)
                );
            }
            x += run.Size.Width;
        }
        return row;
    }

    /// <summary>Returns how many characters it took.</summary>
    private int AddLine(IReadOnlyList<CueRun> runs, int room, double maxWidth)
    {
        var text = "";
        List<ValueSpan<TextRunProperties>> formats = [];
        foreach (var run in runs.TakeWhile(_ => text.Length < room))
        {
            var length = Math.Min(run.Text.Length, room - text.Length);
            formats.Add(new(text.Length, length, PropertiesOf(run.Format)));
            text += run.Text[..length];
        }
        var direction = DirectionOf(text);
        using var layout = new TextLayout(
            text,
            formats[0].Value.Typeface,
            _fontSize,
            Brush(_style.Foreground),
            textWrapping: TextWrapping.Wrap,
            flowDirection: direction,
            maxWidth: maxWidth,
            textStyleOverrides: formats
        );
        _rows.AddRange(layout.TextLines.Select(line => ToRow(line, direction)));
        return text.Length;
    }

    private GenericTextRunProperties PropertiesOf(CueFormat format)
    {
        var slant = format.IsItalic ? FontStyle.Italic : FontStyle.Normal;
        var typeface = new Typeface(_style.FontFamily!, slant, format.IsBold ? FontWeight.Bold : _style.FontWeight);
        var ink = Brush(format.Color is { } rgb ? Color.FromUInt32(0xFF000000 | (uint)rgb) : _style.Foreground);
        // A TextDecoration belongs to the UI thread, so a background, which is never drawn, marks underlining.
        return new(typeface, _fontSize, foregroundBrush: ink, backgroundBrush: format.IsUnderlined ? ink : null);
    }

    private void DrawText(ImmediateDrawingContext context, Point origin, IImmutableBrush? ink)
    {
        var top = origin.Y;
        foreach (var row in _rows)
        {
            var left = origin.X + _alignment * (_textSize.Width - row.Width);
            foreach (var piece in row.Pieces)
            {
                var x = left + piece.Bounds.X;
                using (context.PushPreTransform(Matrix.CreateTranslation(x, top + piece.Bounds.Y)))
                    context.DrawGlyphRun(ink ?? piece.Ink, piece.Glyphs);
                var underline = new Rect(x, top + row.Baseline + _fontSize / 10, piece.Bounds.Width, _fontSize / 14);
                if (piece.IsUnderlined)
                    context.FillRectangle(ink ?? piece.Ink, underline);
            }
            top += row.Height;
        }
    }

    private sealed record Row(double Width, double Height, double Baseline, List<Piece> Pieces);

    private sealed record Piece(
        IImmutableGlyphRunReference Glyphs,
        Rect Bounds,
        IImmutableBrush Ink,
        bool IsUnderlined
    );
}
