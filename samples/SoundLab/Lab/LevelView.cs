using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;

namespace SoundLab;

/// <summary>Draws each channel's root mean square as a bar, and its peak as a line, on the spectrum's scale.</summary>
internal sealed class LevelView : Control
{
    public static readonly StyledProperty<SoundLevels> LevelsProperty = AvaloniaProperty.Register<
        LevelView,
        SoundLevels
    >(nameof(Levels));

    private const double Gap = 4;
    private static readonly IBrush Track = Brush.Parse("#252A34");
    private static readonly IBrush Bar = Brush.Parse("#7DDB8A");

    static LevelView() => AffectsRender<LevelView>(LevelsProperty);

    public SoundLevels Levels
    {
        get => GetValue(LevelsProperty);
        set => SetValue(LevelsProperty, value);
    }

    public override void Render(DrawingContext context)
    {
        double width = (Bounds.Width - Gap) / 2;
        Draw(context, new Rect(0, 0, width, Bounds.Height), Levels.LeftRms, Levels.LeftPeak);
        Draw(context, new Rect(width + Gap, 0, width, Bounds.Height), Levels.RightRms, Levels.RightPeak);
    }

    private static void Draw(DrawingContext context, Rect track, float rms, float peak)
    {
        double Top(float amplitude) => Math.Round(track.Height * (1 - SpectrumAnalyzer.Height(amplitude)));

        context.FillRectangle(Track, track);
        context.FillRectangle(Bar, track.WithY(Top(rms)).WithHeight(track.Height - Top(rms)));
        if (Top(peak) < track.Height - 2)
            context.FillRectangle(Brushes.White, track.WithY(Top(peak)).WithHeight(2));
    }
}
