using Avalonia;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>Keeps a job's pages until the last is made, and hands them over. Disposing deletes the rest.</summary>
internal interface IPrintSpool : IDisposable
{
    /// <summary>
    /// Has a page drawn before returning: Avalonia only lends a bitmap's pixels to Skia, so they cannot be read later.
    /// </summary>
    /// <param name="size">The paper, at 96 to the inch.</param>
    /// <param name="draw">Takes a canvas, and its dots to each of the paper's units.</param>
    void BeginPage(Size size, Action<SKCanvas, double> draw);

    Task EndPageAsync();

    Task DeliverAsync(CancellationToken cancellation);
}
