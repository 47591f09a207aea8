using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;

namespace Footlight.Elements;

/// <summary>Plays a folder's video or song for as long as it is in the detail pane.</summary>
internal sealed class DetailPlayer : Border
{
    private const double VideoHeight = 190;
    private const double SongHeight = 96;

    private readonly FolderFile _file;

    public DetailPlayer(FolderFile file) => (_file, CornerRadius, ClipToBounds) = (file, new CornerRadius(6), true);

    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        var player = new MediaElement { AreTransportControlsEnabled = true, Height = _file.Kind == MediaKind.Video ? VideoHeight : SongHeight };
        player.MediaFailed += (_, failure) =>
        {
            Stop();
            (Background, Child) = (null, new TextBlock { Text = failure.ErrorException.Message, TextWrapping = TextWrapping.Wrap });
        };
        player.Source = new Uri(_file.Path, UriKind.RelativeOrAbsolute);
        (Background, Child) = (Brushes.Black, player);
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnDetachedFromVisualTree(e);
        Stop();
    }

    private void Stop() => (Child as MediaElement)?.Dispose();
}
