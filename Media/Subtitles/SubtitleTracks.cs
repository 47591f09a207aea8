namespace Footlight.Media;

/// <summary>
/// An open source's subtitles: its own tracks and captions, whose cues are collected as the demuxer passes them, and
/// files, which are read when chosen.
/// </summary>
/// <remarks>
/// <see cref="Collect"/> and <see cref="Flush"/> are for the demuxer's thread, and <see cref="Select"/> is for the
/// loop's. The rest is for any.
/// </remarks>
internal sealed class SubtitleTracks : IDisposable
{
    private readonly Lock _gate = new();
    private readonly SourceInfo _source;
    private readonly SubtitleList _added;
    private readonly Func<SubtitleSource, NetworkOptions> _networkFor;
    private readonly CueCollector _collector;
    private readonly List<Slot> _slots;
    private readonly int _fixedCount;
    private volatile Slot? _selected;
    private bool _isDisposed;

    public SubtitleTracks(SourceInfo source, MediaSource media, NetworkOptions network)
    {
        _source = source;
        _added = media.SubtitleList;
        _networkFor = file => IsSameOrigin(file.Location, media.Location) ? network : WithoutCredentials(network);
        _collector = new CueCollector(source, _added.AddCaptions);
        var beside = source is { FilePath: { } path, HasVideo: true } ? SubtitleFile.FindBeside(path) : [];
        _slots =
        [
            .. source.SubtitleTracks.Select(track => new Slot(new MediaTrack(track)) { Embedded = track }),
            .. beside.Select(file => new Slot(file.Track) { File = file.Source }),
        ];
        _fixedCount = _slots.Count;
        _added.Changed += OnAdded;
        OnAdded();
    }

    /// <summary>Raised on any thread when there is another track, a failure, or perhaps another cue to show.</summary>
    public event Action? Changed;

    /// <summary>Replaced by a longer list when a track is added.</summary>
    public IReadOnlyList<MediaTrack> Tracks { get; private set; } = [];

    /// <summary>What the app gave, or else a file that someone put there, or a track that the media asks for.</summary>
    public int? DefaultIndex { get; private set; }

    /// <summary>Null unless one of the source's own tracks is selected.</summary>
    public TrackFormat? SelectedTrack => _selected?.Embedded;

    public bool IsEmbeddedSelected => _selected is { File: null };

    /// <summary>How much later than their own times the cues show, which decides how much must be read.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>How much further back than otherwise a seek must look for cues.</summary>
    public TimeSpan LookBack => IsEmbeddedSelected ? Delay.AtLeast(TimeSpan.Zero) : TimeSpan.Zero;

    /// <summary>How far ahead the source must be read, for cues that are to show early.</summary>
    public TimeSpan ReadAhead =>
        IsEmbeddedSelected && Delay < TimeSpan.Zero ? TimeSpan.FromSeconds(1) - Delay : TimeSpan.Zero;

    /// <summary>A track that cannot be read is selected all the same, shows nothing, and leaves a failure.</summary>
    public void Select(int? index, CancellationToken closing)
    {
        Slot? slot;
        lock (_gate)
            slot = _slots.ElementAtOrDefault(index ?? -1);
        if (slot == _selected)
            return;
        _selected = slot;
        if (slot is null || slot.Cues is not null || slot.Loading is { IsCompleted: false })
            return;
        // A server may take as long as it likes, and playing does not wait for it.
        if (slot.File?.Location is RemoteLocation)
            slot.Loading = Task.Factory.StartNew(
                () => Load(slot, closing),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        else
            Load(slot, closing);
    }

    /// <summary>Why the selected track could not be read, once.</summary>
    public MediaException? TakeFailure()
    {
        lock (_gate)
        {
            var slot = _selected;
            var failure = slot?.Failure;
            slot?.Failure = null;
            return failure;
        }
    }

    /// <summary>Takes note of any cue in a packet, which stays the caller's.</summary>
    public void Collect(Packet packet)
    {
        _collector.Collect(packet);
        if (packet.Track == _selected?.Embedded)
            Changed?.Invoke();
    }

    /// <summary>Says that the next packet comes after a seek.</summary>
    public void Flush() => _collector.Flush();

    /// <summary>The caller takes any delay off the position.</summary>
    public SubtitleScreen ScreenAt(TimeSpan position)
    {
        if (_selected is not { Cues: { } cues } slot)
            return SubtitleScreen.Empty;
        // A file goes with the whole of the media.
        var time = position + (slot.File is null ? TimeSpan.Zero : _source.ClipStart);
        var showing = cues.At(time + Timestamps.Rounding);
        return showing.Length == 0 ? SubtitleScreen.Empty : new SubtitleScreen(showing, time, slot.Renderer);
    }

    public void Dispose()
    {
        _added.Changed -= OnAdded;
        lock (_gate)
        {
            _isDisposed = true;
            _slots.ForEach(slot => slot.Renderer?.Dispose());
        }
        _collector.Dispose();
    }

    private static bool IsSameOrigin(MediaLocation file, MediaLocation? media) =>
        file is RemoteLocation { Uri: var a }
        && media is RemoteLocation { Uri: var b }
        && (a.Scheme, a.IdnHost, a.Port) == (b.Scheme, b.IdnHost, b.Port);

    private static NetworkOptions WithoutCredentials(NetworkOptions network) =>
        network with
        {
            Headers = [.. network.Headers.Where(h => h.Key.ToUpperInvariant() is not ("AUTHORIZATION" or "COOKIE"))],
        };

    private void OnAdded()
    {
        lock (_gate)
        {
            foreach (var (file, channel) in _added.Entries.Skip(_slots.Count - _fixedCount))
            {
                var track = file is null
                    ? new MediaTrack("eia_608", null, $"CC{channel}")
                    : SubtitleFile.Describe(file);
                _slots.Add(new Slot(track) { File = file, CaptionChannel = channel });
            }
            DefaultIndex = FindDefault();
            Tracks = [.. _slots.Select(slot => slot.Track)];
        }
        Changed?.Invoke();
    }

    private int? FindDefault()
    {
        Predicate<Slot>[] wishes =
        [
            slot => slot.File is not null && slot.File == _added.Preferred,
            slot => slot.File is not null,
            slot => slot.Embedded is { IsDefault: true } or { IsForced: true },
        ];
        return wishes.Select(wish => (int?)_slots.FindIndex(wish)).FirstOrDefault(index => index >= 0);
    }

    private void Load(Slot slot, CancellationToken closing)
    {
        try
        {
            var decoder = OpenDecoder(slot, closing);
            var renderer = decoder.AssHeader is { } header ? AssRenderer.Create(header, _source.Attachments) : null;
            lock (_gate)
            {
                slot.Renderer = renderer;
                slot.Cues = decoder.Cues;
                if (_isDisposed)
                    renderer?.Dispose();
            }
        }
        catch (MediaException e)
        {
            lock (_gate)
                slot.Failure = e;
        }
        catch (OperationCanceledException) when (closing.IsCancellationRequested)
        {
            return;
        }
        Changed?.Invoke();
    }

    private CueDecoder OpenDecoder(Slot slot, CancellationToken closing)
    {
        if (slot.File is { } file)
            return SubtitleFile.Read(file, _networkFor(file), closing);
        if (slot.Embedded is { } track)
            return _collector.DecoderOf(track) ?? throw _source.NoDecoderFor(track);
        return _collector.DecoderOfCaptions(slot.CaptionChannel)
            ?? throw _source.Error(MediaFailureReason.UnsupportedCodec, "This FFmpeg has no decoder for captions.");
    }

    /// <summary>One of the tracks: an embedded one, a file, or else a channel of captions.</summary>
    private sealed class Slot(MediaTrack track)
    {
        public MediaTrack Track => track;

        public TrackFormat? Embedded { get; init; }

        public SubtitleSource? File { get; init; }

        public int CaptionChannel { get; init; }

        public Task? Loading { get; set; }

        public MediaException? Failure { get; set; }

        public AssRenderer? Renderer { get; set; }

        /// <summary>Null until it has been chosen and read.</summary>
        public CueList? Cues { get; set; }
    }
}
