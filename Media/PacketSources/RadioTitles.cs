namespace Footlight.Media;

/// <summary>Gives each title that a radio station sends the position of the sound that it came with.</summary>
internal sealed class RadioTitles(HttpReader download, Container container)
{
    private static readonly TimeSpan TagInterval = TimeSpan.FromSeconds(0.25);

    private TimeSpan? _taggedAt;

    public StreamLink Link { get; } = new();

    public void Note(Packet packet)
    {
        if (packet is not { Track.IsAudio: true, Time: { } position })
            return;
        while (download.Titles.TryPeek(out var next) && next.Position <= packet.ByteOffset)
            Link.Titles.Set(position, download.Titles.Dequeue().Title);

        // In Ogg, each song begins with tags of its own instead.
        if (container.FormatName != "ogg" || position - _taggedAt < TagInterval)
            return;
        _taggedAt = position;
        var tags = container.ReadTags(packet.Track);
        if (tags.TryGetValue("title", out var title))
            Link.Titles.Set(position, tags.TryGetValue("artist", out var artist) ? $"{artist} - {title}" : title);
    }
}
