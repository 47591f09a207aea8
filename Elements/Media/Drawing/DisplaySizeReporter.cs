using Avalonia;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Tells a player how large one surface shows it, so that a stream downloads no more than can be seen.
/// </summary>
internal sealed class DisplaySizeReporter
{
    private MediaPlayer? _player;
    private PixelSize _size;

    /// <param name="player">Null when the surface shows none.</param>
    /// <param name="size">Of the whole picture.</param>
    public void Report(MediaPlayer? player, PixelSize size)
    {
        if (player == _player && size == _size)
            return;
        if (player != _player)
            _player?.Displays.Remove(this);
        _player = player;
        _size = size;
        player?.Displays.Set(this, size.Width, size.Height);
    }
}
