using System.Runtime.CompilerServices;

namespace Footlight.Media;

/// <summary>How large each of a player's displays draws the picture, in device pixels. For any thread.</summary>
internal sealed class DisplaySizes
{
    // Weak, so that a player keeps no view alive.
    private readonly ConditionalWeakTable<object, StrongBox<(int Width, int Height)>> _sizes = [];

    /// <summary>Zero with no display.</summary>
    public (int Width, int Height) Largest =>
        _sizes.Select(entry => entry.Value.Value).DefaultIfEmpty().MaxBy(size => (long)size.Width * size.Height);

    public void Set(object display, int width, int height) => _sizes.AddOrUpdate(display, new((width, height)));

    public void Remove(object display) => _sizes.Remove(display);
}
