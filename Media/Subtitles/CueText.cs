using System.Text;

namespace Footlight.Media;

/// <summary>A cue's words as lines of styled runs, and where they go.</summary>
internal sealed record CueText(IReadOnlyList<IReadOnlyList<CueRun>> Lines, CuePlacement Placement)
{
    public string Plain { get; } = string.Join('\n', Lines.Select(line => string.Concat(line.Select(run => run.Text))));
}

internal readonly record struct CueRun(string Text, CueFormat Format);

/// <summary>The colour is 0xRRGGBB, or null for the viewer's choice.</summary>
internal readonly record struct CueFormat(bool IsBold, bool IsItalic, bool IsUnderlined, int? Color);

/// <summary>Which point of a cue goes where on the picture. All four are fractions, from the left or the top.</summary>
/// <param name="AnchorX">Of the cue's width. Its lines are aligned in the same way.</param>
/// <param name="AnchorY">Of the cue's height.</param>
/// <param name="X">Of the picture's width, or null for the anchor's side of it.</param>
/// <param name="Y">Of the picture's height, or null for the anchor's side of it.</param>
internal readonly record struct CuePlacement(double AnchorX, double AnchorY, double? X = null, double? Y = null)
{
    public static readonly CuePlacement Foot = new(0.5, 1);
}

/// <summary>Gathers characters into runs. Lines are trimmed, and empty ones are left out.</summary>
internal sealed class CueTextBuilder
{
    private readonly List<IReadOnlyList<CueRun>> _lines = [];
    private readonly StringBuilder _run = new();
    private List<CueRun> _line = [];
    private CueFormat _format;

    public void Append(char character, CueFormat format)
    {
        if (character is '\n' or '\r')
        {
            EndLine();
            return;
        }
        if (format != _format)
            EndRun();
        _format = format;
        if (_line.Count > 0 || _run.Length > 0 || !char.IsWhiteSpace(character))
            _run.Append(character);
    }

    public CueText Build(CuePlacement placement)
    {
        EndLine();
        return new CueText(_lines, placement);
    }

    private void EndRun()
    {
        if (_run.Length > 0)
            _line.Add(new CueRun(_run.ToString(), _format));
        _run.Clear();
    }

    private void EndLine()
    {
        EndRun();
        while (_line.Count > 0 && string.IsNullOrWhiteSpace(_line[^1].Text))
            _line.RemoveAt(_line.Count - 1);
        if (_line.Count == 0)
            return;
        _line[^1] = _line[^1] with { Text = _line[^1].Text.TrimEnd() };
        _lines.Add(_line);
        _line = [];
    }
}
