using System.Collections.Immutable;

namespace Footlight.Media;

/// <summary>
/// A source's subtitles that its header does not list: the app's, and the captions found in its video. It only grows,
/// and outlives each opening, so a track keeps its index when the source is opened again. For any thread.
/// </summary>
internal sealed class SubtitleList
{
    private ImmutableList<Entry> _entries = [];
    private volatile SubtitleSource? _preferred;

    public event Action? Changed;

    public ImmutableList<Entry> Entries => Volatile.Read(ref _entries);

    /// <summary>The one that shows unless the app chooses.</summary>
    public SubtitleSource? Preferred => _preferred;

    public void AddRange(IEnumerable<SubtitleSource> sources)
    {
        foreach (var source in sources)
        {
            ArgumentNullException.ThrowIfNull(source, nameof(sources));
            _preferred ??= source;
            Add(new Entry(source, 0));
        }
    }

    /// <summary>Adds one, and prefers it.</summary>
    public void Add(SubtitleSource source)
    {
        _preferred = source;
        Add(new Entry(source, 0));
    }

    public void AddCaptions(int channel) => Add(new Entry(null, channel));

    private void Add(Entry entry)
    {
        ImmutableInterlocked.Update(ref _entries, entries => entries.Contains(entry) ? entries : entries.Add(entry));
        Changed?.Invoke();
    }

    /// <summary>The app's subtitles, or else a CEA-608 channel from 1 to 4.</summary>
    public sealed record Entry(SubtitleSource? Source, int CaptionChannel);
}
