using Avalonia;
using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>Matches pages to a printer's paper. Sizes are 96 to the inch.</summary>
internal static class PaperFit
{
    // 2 mm: drivers round their sizes, and A4 and Letter differ by 6.
    private const double Tolerance = 2 / 25.4 * 96;

    /// <summary>The index of the first paper of the page's size, either way round, or -1.</summary>
    public static int Choose(Size page, Size[] papers) =>
        Array.FindIndex(papers, paper => IsNear(Upright(paper), Upright(page)));

    /// <summary>Where a page goes on a sheet: from the top left, and shrunk if it does not fit.</summary>
    public static Size Place(Size page, Size sheet) =>
        IsNear(page, sheet) ? page : page * Stretch.Uniform.CalculateScaling(sheet, page, StretchDirection.DownOnly);

    private static Size Upright(Size size) => size.Width > size.Height ? new Size(size.Height, size.Width) : size;

    private static bool IsNear(Size one, Size other) =>
        Math.Abs(one.Width - other.Width) <= Tolerance && Math.Abs(one.Height - other.Height) <= Tolerance;
}
