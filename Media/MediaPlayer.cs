using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using Footlight.Audio;
using NAudio.Wave;

namespace Footlight.Media;

/// <summary>Plays video and sound, with no UI. No member waits for a file, a server or a decoder.</summary>
/// <remarks>
/// Events arrive one at a time on the synchronization context that the player was made on, or else on the thread pool.
/// A handler may call any member. Numbers outside a property's range are clamped, and NaN is ignored.
/// </remarks>
public sealed class MediaPlayer : INotifyPropertyChanged, IDisposable, IAsyncDisposable
{
    private static readonly TimeSpan EchoTolerance = TimeSpan.FromMilliseconds(1);

    // With no context, chapters are added on a pool thread while the app may be closing the source.
    private readonly Lock _markersGate = new();
    private readonly EventPump _events;
    private readonly PlayerController _controller;
    private readonly PropertyWatcher<MediaPlayer> _properties;
    private PlaybackStatus _announced = new(MediaElementState.Closed);

    /// <summary>Makes a player with no source. FFmpeg loads when it gets one.</summary>
    public MediaPlayer()
        : this(SynchronizationContext.Current) { }

    internal MediaPlayer(SynchronizationContext? context)
        : this(TimeProvider.System, AudioOutput.OpenPlayerSink, context) { }

    internal MediaPlayer(TimeProvider time, Func<AudioDevice?, IAudioSink> openSink, SynchronizationContext? context)
    {
        Time = time;
        _events = new EventPump(context);
        _controller = new(time, openSink, _events, Raise) { WantsEveryFrame = () => FrameChanged is not null };
        _properties = new(this, PlayerProperties.All);
        Playlist = new MediaPlaylist(this);
        Markers.CollectionChanged += (_, _) =>
        {
            TimelineMarker[] markers = [.. Markers.OfType<TimelineMarker>()];
            Ask(request => request with { Markers = markers });
        };
    }

    /// <summary>A property has changed. This arrives as the other events do, before those that it goes with.</summary>
    public event PropertyChangedEventHandler? PropertyChanged
    {
        add => _properties.Changed += value;
        remove => _properties.Changed -= value;
    }

    /// <summary>
    /// The source is open: its properties are valid, and its first frame is ready. Playing begins when the handlers
    /// return. An item of the <see cref="Playlist"/> that follows without a gap has just begun.
    /// </summary>
    public event EventHandler? MediaOpened;

    /// <summary>
    /// Playing has reached the end, and the state has become Paused. Not raised while looping, or if an item follows.
    /// </summary>
    public event EventHandler? MediaEnded;

    /// <summary>The source could not be opened or played on, and the state has become Closed.</summary>
    public event EventHandler<MediaFailedEventArgs>? MediaFailed;

    /// <summary>One track, or a subtitle file, cannot be played. The rest goes on without it.</summary>
    public event EventHandler<MediaFailedEventArgs>? TrackFailed;

    /// <summary><see cref="CurrentState"/> has changed.</summary>
    public event EventHandler? CurrentStateChanged;

    /// <summary><see cref="Position"/> has changed. While playing, this comes about ten times a second.</summary>
    public event EventHandler? PositionChanged;

    /// <summary><see cref="GetCurrentFrame"/> has a new frame.</summary>
    public event EventHandler? FrameChanged;

    /// <summary><see cref="PlaybackRate"/> has changed.</summary>
    public event EventHandler? RateChanged;

    /// <summary><see cref="BufferingProgress"/> has changed.</summary>
    public event EventHandler? BufferingProgressChanged;

    /// <summary><see cref="DownloadProgress"/> has changed.</summary>
    public event EventHandler? DownloadProgressChanged;

    /// <summary><see cref="SubtitleText"/> has changed.</summary>
    public event EventHandler? SubtitleTextChanged;

    /// <summary>
    /// Playing has reached one of the <see cref="Markers"/>. A seek does not raise those that it jumps over.
    /// </summary>
    public event EventHandler<TimelineMarkerEventArgs>? MarkerReached;

    /// <summary>Raised before the public events, whenever a property may have changed or a still frame has.</summary>
    internal event Action? Updated;

    /// <summary>
    /// A path, or the address of a file, a stream or a camera. Setting it closes the last source, and null only does
    /// that. A path is taken as written; a relative one is sought beside the app, then in the working directory.
    /// </summary>
    public Uri? Source
    {
        get => _controller.Address;
        set => Open(value is null ? null : new MediaSource(value), value);
    }

    /// <summary>
    /// Sources to play in turn, with no gap. Setting <see cref="Source"/> leaves it, and keeps its items.
    /// </summary>
    public MediaPlaylist Playlist { get; }

    /// <summary>
    /// Whether a source plays once it is open; otherwise its first frame shows, paused. True by default.
    /// </summary>
    public bool AutoPlay
    {
        get => Settings.AutoPlay;
        set => Set(settings => settings with { AutoPlay = value });
    }

    /// <summary>
    /// The position, from 0 at the earliest timestamp. Setting it seeks to the exact frame, if <see cref="CanSeek"/>.
    /// </summary>
    public TimeSpan Position
    {
        get => Playback?.Position ?? TimeSpan.Zero;
        set
        {
            // A two-way binding hands back what it was just told, perhaps rounded. That is no seek.
            var announced = _properties.ValueBeingAnnounced(nameof(Position)) as TimeSpan?;
            var isEcho = value >= announced - EchoTolerance && value <= announced + EchoTolerance;
            if (!isEcho)
                Ask(request => request.WithSeek(value, SeekKind.Exact));
        }
    }

    /// <summary>The speed, from 0.25 to 16, with the pitch kept. Above 4 there is no sound. 1 by default.</summary>
    public double PlaybackRate
    {
        get => Settings.Sound.Rate;
        set
        {
            if (SetSound(sound => sound with { Rate = Clamp(value, 0.25, 16, sound.Rate) }))
                _events.Post(() => (IsDisposed ? null : RateChanged)?.Invoke(this, EventArgs.Empty));
        }
    }

    /// <summary>A linear gain from 0 to 1. 0.5 by default.</summary>
    public double Volume
    {
        get => Settings.Sound.Volume;
        set => SetSound(sound => sound with { Volume = Clamp(value, 0, 1, sound.Volume) });
    }

    /// <summary>From -1, the left channel alone, to 1, the right alone.</summary>
    public double Balance
    {
        get => Settings.Sound.Balance;
        set => SetSound(sound => sound with { Balance = Clamp(value, -1, 1, sound.Balance) });
    }

    /// <summary>Silences the sound, and leaves <see cref="Volume"/> as it is.</summary>
    public bool IsMuted
    {
        get => Settings.Sound.IsMuted;
        set => SetSound(sound => sound with { IsMuted = value });
    }

    /// <summary>Whether playing starts over at the end, if <see cref="CanSeek"/>.</summary>
    public bool IsLooping
    {
        get => Settings.IsLooping;
        set => Set(settings => settings with { IsLooping = value });
    }

    /// <summary>
    /// How much later the sound is heard than the device says, as over Bluetooth. The picture waits as long. From -10
    /// to 10 s.
    /// </summary>
    public TimeSpan AudioDelay
    {
        get => Settings.Sound.Delay;
        set =>
            SetSound(sound =>
                sound with
                {
                    Delay = value.AtLeast(TimeSpan.FromSeconds(-10)).AtMost(TimeSpan.FromSeconds(10)),
                }
            );
    }

    /// <summary>How much later subtitles show than they say, or earlier when negative. An hour at most.</summary>
    public TimeSpan SubtitleDelay
    {
        get => Settings.SubtitleDelay;
        set
        {
            var delay = value.AtLeast(TimeSpan.FromHours(-1)).AtMost(TimeSpan.FromHours(1));
            Set(settings => settings with { SubtitleDelay = delay });
        }
    }

    /// <summary>Where the sound goes. Null, the default, follows the system's default device.</summary>
    public AudioDevice? AudioDevice
    {
        get => Settings.Sound.Device;
        set => SetSound(sound => sound with { Device = value });
    }

    /// <summary>What keeps the pitch at other rates.</summary>
    /// <exception cref="AudioException">The engine's library is not installed.</exception>
    public TimeStretchEngine TimeStretchEngine
    {
        get => Settings.Sound.Engine;
        set
        {
            if (value != TimeStretchEngine)
                TimeStretchers.Create(value, 48_000, 2).Dispose();
            SetSound(sound => sound with { Engine = value });
        }
    }

    /// <summary>
    /// Puts an effect, such as an equaliser or a meter, in the sound: after the rate, and before the volume.
    /// </summary>
    /// <remarks>
    /// The function gets the sound as stereo floats, and returns a provider of the same format. It is called, and that
    /// is read, on a thread of the player's, once for each source. If either fails, <see cref="TrackFailed"/> is
    /// raised and the sound goes on without the effect.
    /// </remarks>
    public Func<ISampleProvider, ISampleProvider>? AudioEffect
    {
        get => Settings.Sound.Effect;
        set => SetSound(sound => sound with { Effect = value });
    }

    /// <summary>
    /// How much of a slow source must have arrived before playing starts or resumes. 5 s by default, and at most an
    /// hour.
    /// </summary>
    /// <remarks>
    /// Until this is set, a camera has the least delay that plays smoothly, and any other
    /// <see cref="MediaStreamSource"/> waits for only 0.3 s of samples.
    /// </remarks>
    public TimeSpan BufferingTime
    {
        get => Settings.BufferingTime;
        set
        {
            var time = value.AtLeast(TimeSpan.Zero).AtMost(TimeSpan.FromHours(1));
            Set(settings => settings with { BufferingTime = time, HasChosenBufferingTime = true });
        }
    }

    /// <summary>
    /// The <see cref="LiveDelay"/> to hold for a camera, up to a minute. Null, the default, means the least that plays
    /// smoothly, which follows the link's jitter.
    /// </summary>
    public TimeSpan? TargetLiveDelay
    {
        get => Settings.TargetLiveDelay;
        set
        {
            var delay = value?.AtLeast(TimeSpan.Zero).AtMost(TimeSpan.FromMinutes(1));
            Set(settings => settings with { TargetLiveDelay = delay });
        }
    }

    /// <summary>
    /// How long after its quickest packets arrive a camera is played; null for other sources. The time spent in the
    /// camera and on the way is not known, and not counted.
    /// </summary>
    public TimeSpan? LiveDelay => Status.LiveDelay;

    /// <summary>Whether the GPU decodes. It applies from the next source on.</summary>
    public HardwareDecodingMode HardwareDecoding
    {
        get => Settings.HardwareDecoding;
        set => Set(settings => settings with { HardwareDecoding = value });
    }

    /// <summary>
    /// How long a server or a <see cref="MediaStreamSource"/> may stay silent or out of reach: 15 s by default, from
    /// 0.1 s to a day. It applies from the next source on.
    /// </summary>
    public TimeSpan NetworkTimeout
    {
        get => Settings.NetworkTimeout;
        set
        {
            var timeout = value.AtLeast(TimeSpan.FromSeconds(0.1)).AtMost(TimeSpan.FromDays(1));
            Set(settings => settings with { NetworkTimeout = timeout });
        }
    }

    /// <summary>
    /// Headers for the HTTP requests of the next source. Authorization and Cookie go only to the source's own origin.
    /// </summary>
    public IDictionary<string, string> RequestHeaders { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The sound track that plays, counted in <see cref="MediaInfo.AudioTracks"/>; null when there is none. Null, or no
    /// such track, means the file's default.
    /// </summary>
    public int? AudioStreamIndex
    {
        get => _controller.Tracks.Audio;
        set => Ask(request => request with { AudioIndex = value < 0 ? null : value });
    }

    /// <summary>
    /// The video track that plays, counted in <see cref="MediaInfo.VideoTracks"/>; null when there is none. Null, or no
    /// such track, means the file's default.
    /// </summary>
    public int? VideoStreamIndex
    {
        get => _controller.Tracks.Video;
        set => Ask(request => request with { VideoIndex = value < 0 ? null : value });
    }

    /// <summary>The subtitles that show, counted in <see cref="MediaInfo.SubtitleTracks"/>; null for none.</summary>
    public int? SubtitleStreamIndex
    {
        get =>
            Playback?.Request.ChooseSubtitles(
                Opened?.DefaultSubtitleIndex,
                MediaInfo?.SubtitleTracks.Count ?? int.MaxValue
            );
        set => Ask(request => request with { HasChosenSubtitles = true, SubtitleIndex = value < 0 ? null : value });
    }

    /// <summary>
    /// The quality to keep to, counted in <see cref="MediaInfo.Variants"/>. Null, the default for each source, follows
    /// the bandwidth and the size of the picture on screen.
    /// </summary>
    public int? VariantIndex
    {
        get => Playback?.Request.VariantIndex is { } index && !(index >= MediaInfo?.Variants.Count) ? index : null;
        set => Ask(request => request with { VariantIndex = value < 0 ? null : value });
    }

    /// <summary>The one of <see cref="MediaInfo.Variants"/> that plays now, or null.</summary>
    public MediaVariant? CurrentVariant => Status.Variant;

    /// <summary>The positions of a live HLS or DASH stream that can be sought to now; otherwise null.</summary>
    public LiveWindow? LiveWindow => Opened is { } opened ? StreamControl.WindowOf(opened.Source) : null;

    /// <summary>The song that a radio station says is playing, or null.</summary>
    public string? StreamTitle => Status.StreamTitle;

    /// <summary>
    /// The chapters, and what the app adds from <see cref="MediaOpened"/> on. A new source replaces them.
    /// </summary>
    public ObservableCollection<TimelineMarker> Markers { get; } = [];

    /// <summary>What the player is doing.</summary>
    public MediaElementState CurrentState => Status.State;

    /// <summary>
    /// Whether the state is Playing, or Buffering on the way to it: when an app shows a pause button.
    /// </summary>
    public bool IsPlaying => CurrentState is MediaElementState.Playing or MediaElementState.Buffering;

    /// <summary>Whether the open source has a video track. Cover art is not one.</summary>
    public bool HasVideo => Opened?.Info.VideoTrack is not null;

    /// <summary>The tracks, tags and cover art of the open source, or null.</summary>
    public MediaInfo? MediaInfo => Opened?.Info;

    /// <summary>The length, or zero where it is not known, as for a live stream.</summary>
    public TimeSpan NaturalDuration => Status.Duration;

    /// <summary>
    /// The width of the frame that shows, with rotation and pixel aspect ratio applied; 0 without video.
    /// </summary>
    public int NaturalVideoWidth => Status.Width;

    /// <summary>
    /// The height of the frame that shows, with rotation and pixel aspect ratio applied; 0 without video.
    /// </summary>
    public int NaturalVideoHeight => Status.Height;

    /// <summary>Whether setting <see cref="Position"/> has an effect.</summary>
    public bool CanSeek => Opened?.Source.CanSeek ?? false;

    /// <summary>False for a live source that has no window to seek in: <see cref="Pause"/> then does nothing.</summary>
    public bool CanPause => Opened?.Source is { IsLive: false } or { CanSeek: true };

    /// <summary>The number of sound tracks.</summary>
    public int AudioStreamCount => Opened?.Info.AudioTracks.Count ?? 0;

    /// <summary>How much of <see cref="BufferingTime"/> has arrived, from 0 to 1.</summary>
    public double BufferingProgress => Status.BufferingProgress;

    /// <summary>How far into the media reading has got, from 0 to 1. A local file is at 1.</summary>
    public double DownloadProgress => Status.DownloadProgress;

    /// <summary>The subtitle at the position, as plain lines; empty when there is none.</summary>
    public string SubtitleText => Status.Subtitles.Text;

    /// <summary>Whether the GPU decoded the last frame.</summary>
    public bool IsDecodingOnGPU => Status.IsOnGpu;

    /// <summary>
    /// FFmpeg's name for the decoder of the video, or else of the sound; null before it has decoded anything.
    /// </summary>
    public string? DecoderName => Status.DecoderName;

    /// <summary>Distinct frames drawn in the last second of playing.</summary>
    public double RenderedFramesPerSecond => Status.FrameRates.Rendered;

    /// <summary>Frames not drawn in the last second of playing.</summary>
    public double DroppedFramesPerSecond => Status.FrameRates.Dropped;

    /// <summary>Distinct frames of this source that were drawn, or taken by <see cref="GetCurrentFrame"/>.</summary>
    public long RenderedFrameCount => Presenter?.FramesShown ?? 0;

    /// <summary>Frames of this source whose time passed without their being drawn.</summary>
    public long DroppedFrameCount => Presenter?.FramesDropped ?? 0;

    internal bool IsSuspended
    {
        set
        {
            var isResumed = Set(settings => settings with { IsSuspended = value }) && !value;
            if (isResumed && _controller.IsBehindLive && Playback?.Request.State == MediaElementState.Playing)
                Reopen();
        }
    }

    internal bool IsDisposed => _controller.IsDisposed;

    internal bool AwaitsDisplay
    {
        set => Set(settings => settings with { AwaitsDisplay = value });
    }

    internal TimeProvider Time { get; }

    internal DisplaySizes Displays => _controller.Displays;

    internal VideoPresenter? Presenter => Playback?.Presenter;

    internal Playback? Playback => _controller.Playback;

    /// <summary>What plays, or last failed.</summary>
    internal MediaSource? PresentSource => _controller.Source;

    /// <summary>What to draw over the frame that shows; or with no frame, the cues at the position.</summary>
    internal SubtitleScreen ShownSubtitles => Presenter?.SubtitlesOfCurrent(SubtitleDelay) ?? Status.Subtitles;

    internal PlaylistEntry? Entry => _controller.Entry;

    internal PlayOrder Order
    {
        get => Settings.Order;
        set
        {
            Set(settings => settings with { Order = value });
            _events.Post(() => Playlist.Announce(() => !IsDisposed), Playlist);
        }
    }

    private PlaybackSettings Settings => _controller.Settings;

    private PlaybackStatus Status => _controller.Status;

    private PlaybackEvent.Opened? Opened => _controller.Opened;

    /// <summary>
    /// Plays a stream, from its start if it can seek. The app keeps it open while it plays, and disposes it afterwards.
    /// </summary>
    public void SetSource(Stream stream) => SetSource(new MediaSource(stream));

    /// <summary>Closes the last source, and opens this one. <see cref="Source"/> becomes its address.</summary>
    [OverloadResolutionPriority(-1)]
    public void SetSource(MediaSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        Open(source, source.Address);
    }

    /// <summary>Sets the source, and completes when <see cref="MediaOpened"/> has been raised.</summary>
    /// <param name="source">What to open.</param>
    /// <param name="cancellationToken">Closes the source, if it is still opening.</param>
    /// <exception cref="MediaException">It failed to open. <see cref="MediaFailed"/> is raised too.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, replaced, closed or disposed first.</exception>
    public Task OpenAsync(MediaSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (cancellationToken.IsCancellationRequested)
            return Task.FromCanceled(cancellationToken);
        var opening = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Open(source, source.Address, opening);
        var registration = cancellationToken.Register(() => _controller.CancelOpening(opening, cancellationToken));
        opening.Task.ContinueWith(_ => registration.Dispose(), TaskScheduler.Default);
        return opening.Task;
    }

    /// <summary>Closes the source without waiting. The player keeps its settings, and can open another.</summary>
    public void Close() => Open(null, null);

    /// <summary>
    /// Plays on from the position, or from the start after the end. A source that failed, or a live one that was
    /// stopped, is opened again. With no source, the <see cref="Playlist"/> starts.
    /// </summary>
    public void Play()
    {
        Playlist.StartIfIdle();
        // A pause in a live window, or a place chosen in it, is meant to be played on from.
        var keepsPlace = CanSeek && Playback?.Request.State != MediaElementState.Stopped;
        if (!keepsPlace && LiveWindow is not null)
            GoLive();
        else if (Playback is null || (_controller.IsBehindLive && !keepsPlace))
            Reopen();
        Ask(request => request with { State = MediaElementState.Playing, Steps = 0 });
    }

    /// <summary>Plays from the end of the <see cref="LiveWindow"/>, if there is one.</summary>
    public void GoLive()
    {
        if (LiveWindow is { } window)
            Ask(request => request.WithSeek(window.End, SeekKind.Exact) with { State = MediaElementState.Playing });
    }

    /// <summary>Holds the position.</summary>
    public void Pause()
    {
        if (Opened is null || CanPause)
            Ask(request => request with { State = MediaElementState.Paused });
    }

    /// <summary>Stops, and goes back to the start.</summary>
    public void Stop() =>
        Ask(request =>
            request with
            {
                State = MediaElementState.Stopped,
                Seek = new SeekRequest(TimeSpan.Zero),
                Steps = 0,
            }
        );

    /// <summary>
    /// Seeks to the key frame at or before a position. It is quicker than an exact seek, which suits scrubbing.
    /// </summary>
    public void SeekToKeyFrame(TimeSpan position) => Ask(request => request.WithSeek(position, SeekKind.KeyFrame));

    /// <summary>Pauses on the next frame.</summary>
    public void StepForward() =>
        Ask(request => request with { State = MediaElementState.Paused, Steps = request.Steps + 1 });

    /// <summary>Pauses on the frame before, if <see cref="CanSeek"/>.</summary>
    public void StepBackward() =>
        Ask(request => request with { State = MediaElementState.Paused, Steps = request.Steps - 1 });

    /// <summary>Adds subtitles to the present source, which may still be opening, and shows them.</summary>
    /// <remarks>If they cannot be read, <see cref="TrackFailed"/> is raised.</remarks>
    /// <exception cref="InvalidOperationException">There is no source.</exception>
    public void AddSubtitles(SubtitleSource subtitles)
    {
        ArgumentNullException.ThrowIfNull(subtitles);
        var source = PresentSource ?? throw new InvalidOperationException("Set a source before adding subtitles.");
        source.SubtitleList.Add(subtitles);
        Ask(request => request with { HasChosenSubtitles = false });
    }

    /// <summary>The frame that shows now, for the caller to dispose; or null.</summary>
    public VideoFrame? GetCurrentFrame() => Presenter?.CloneCurrent();

    /// <summary>Closes the source without waiting. No event is raised afterwards.</summary>
    public void Dispose() => _controller.Shutdown();

    /// <summary>Closes the source, and completes when every file, connection and thread has been released.</summary>
    public ValueTask DisposeAsync()
    {
        Dispose();
        return new ValueTask(_controller.Closed);
    }

    internal void Open(MediaSource? source, Uri? uri, TaskCompletionSource? opening = null, PlaylistEntry? entry = null)
    {
        var playback = _controller.Replace(source, uri, RequestHeaders, opening, entry);
        try
        {
            lock (_markersGate)
                Markers.Clear();
        }
        finally
        {
            playback?.Start();
        }
    }

    private static double Clamp(double value, double least, double most, double otherwise) =>
        double.IsNaN(value) ? otherwise : Math.Clamp(value, least, most);

    private void Reopen()
    {
        if (IsDisposed || _controller.Source is not { CanReopen: true } source)
            return;
        var before = Playback?.Request;
        Open(source, Source, entry: Entry);
        Ask(request => request.Resuming(before ?? request));
    }

    private void Ask(Func<PlaybackRequest, PlaybackRequest> change)
    {
        Playback?.Change(change);
        AnnounceSoon();
    }

    private bool Set(Func<PlaybackSettings, PlaybackSettings> change)
    {
        var hasChanged = _controller.ChangeSettings(change);
        AnnounceSoon();
        return hasChanged;
    }

    private bool SetSound(Func<SoundSettings, SoundSettings> change) =>
        Set(settings => settings with { Sound = change(settings.Sound) });

    private void AnnounceSoon()
    {
        if (_properties.HasHandlers)
            _events.Post(() => _properties.Announce(() => !IsDisposed), _properties);
    }

    private void Raise(Playback? playback, PlaybackEvent e)
    {
        // Any handler may close the source, and then no more is said of it, but for its failure.
        bool IsPresent() => playback == Playback && !IsDisposed;

        if (e is PlaybackEvent.ItemEntered && IsPresent() && !Playlist.OnEntered())
            return;
        var source = PresentSource;
        try
        {
            if (IsPresent())
                RaiseChanges(IsPresent);
        }
        finally
        {
            // A handler that throws must not cost the app an event that it waits for.
            if (e is PlaybackEvent.Failed ? !IsDisposed : IsPresent())
                RaiseEvent(playback, source, e);
        }
    }

    private void RaiseEvent(Playback? playback, MediaSource? source, PlaybackEvent e)
    {
        switch (e)
        {
            case PlaybackEvent.Opened opened:
                RaiseOpened(playback!, opened.Info, replacesMarkers: false);
                break;
            case PlaybackEvent.ItemEntered entered:
                RaiseOpened(playback!, entered.Item.Info, replacesMarkers: true);
                break;
            case PlaybackEvent.ItemSkipped skipped:
                Playlist.ReportFailed(skipped.Entry, skipped.Error);
                break;
            case PlaybackEvent.PositionChanged:
                PositionChanged?.Invoke(this, EventArgs.Empty);
                break;
            case PlaybackEvent.FrameChanged:
                FrameChanged?.Invoke(this, EventArgs.Empty);
                break;
            case PlaybackEvent.MarkerReached reached:
                MarkerReached?.Invoke(this, new TimelineMarkerEventArgs(reached.Marker));
                break;
            case PlaybackEvent.Ended when !Playlist.TryGoOnAfterEnd():
                MediaEnded?.Invoke(this, EventArgs.Empty);
                break;
            case PlaybackEvent.TrackFailed failed:
                TrackFailed?.Invoke(this, new MediaFailedEventArgs(failed.Error, source));
                break;
            case PlaybackEvent.Failed failed when !Playlist.TryGoOnAfterFailure(failed):
                MediaFailed?.Invoke(this, new MediaFailedEventArgs(failed.Error, source));
                break;
        }
    }

    private void RaiseOpened(Playback playback, MediaInfo info, bool replacesMarkers)
    {
        try
        {
            lock (_markersGate)
            {
                if (replacesMarkers)
                    Markers.Clear();
                foreach (var chapter in info.Chapters.TakeWhile(_ => playback == Playback))
                    Markers.Add(
                        new TimelineMarker
                        {
                            Time = chapter.Time,
                            Type = chapter.Type,
                            Text = chapter.Text,
                        }
                    );
            }
            MediaOpened?.Invoke(this, EventArgs.Empty);
        }
        finally
        {
            _controller.FinishOpening(playback);
        }
    }

    private void RaiseChanges(Func<bool> mayGoOn)
    {
        void RaiseIf(bool hasChanged, EventHandler? handler)
        {
            if (hasChanged && mayGoOn())
                handler?.Invoke(this, EventArgs.Empty);
        }

        var before = _announced;
        var after = _announced = Status;
        Updated?.Invoke();
        _properties.Announce(mayGoOn);
        Playlist.Announce(mayGoOn);
        RaiseIf(before.BufferingProgress != after.BufferingProgress, BufferingProgressChanged);
        RaiseIf(before.DownloadProgress != after.DownloadProgress, DownloadProgressChanged);
        RaiseIf(before.Subtitles.Text != after.Subtitles.Text, SubtitleTextChanged);
        RaiseIf(before.State != after.State, CurrentStateChanged);
    }
}
