namespace Footlight.Media;

/// <summary>The demuxer and the renderers of one playback, their threads, and who wakes whom.</summary>
/// <remarks>It has the use of the player's output from when it is made until it is disposed.</remarks>
internal sealed class Pipeline : IDisposable
{
    private readonly Worker _demuxWorker;
    private readonly Worker _videoWorker;
    private readonly Worker _audioWorker;
    private readonly Worker _loopWorker;
    private readonly Worker? _loaderWorker;
    private readonly SourceLoader _loader;
    private readonly Action<PlaybackEvent> _report;
    private readonly List<Thread> _threads = [];
    private Thread? _audioThread;

    public Pipeline(
        MediaItem first,
        SourceLoader loader,
        PlayerOutput output,
        HardwareDecodingMode hardwareDecoding,
        Worker loopWorker,
        Action<PlaybackEvent> report,
        CancellationToken closing
    )
    {
        var info = first.Info;
        var isPlaylist = first.Entry is not null;
        _loader = loader;
        _loaderWorker = isPlaylist ? loader.Worker : null;
        _demuxWorker = new Worker(output.Time);
        _videoWorker = new Worker(output.Time);
        _audioWorker = new Worker(output.Time);
        _loopWorker = loopWorker;
        _report = report;
        Output = output;
        Items = new ItemQueue(loader, first);
        Demuxer = new Demuxer(Items, first, output.Time);
        if (info.HasVideo || isPlaylist)
            Video = new VideoRenderer(hardwareDecoding, Demuxer, output);
        if (info.HasAudio || isPlaylist)
            Audio = new AudioRenderer(info, Demuxer, output, e => report(new PlaybackEvent.TrackFailed(e)), closing);

        loader.Loaded += _demuxWorker.Wake;
        loader.Loaded += loopWorker.Wake;
        Demuxer.Video.Taken += _demuxWorker.Wake;
        Demuxer.Audio.Taken += _demuxWorker.Wake;
        Demuxer.Video.Added += OnDemuxerProgressed;
        Demuxer.Audio.Added += OnDemuxerProgressed;
        Demuxer.Progressed += OnDemuxerProgressed;
        Audio?.Progressed += loopWorker.Wake;

        output.Acquire(closing);
        output.Presenter.RoomMade += _videoWorker.Wake;
        output.Presenter.Fed += loopWorker.Wake;
        output.Presenter.CurrentChanged += OnFrameChanged;
    }

    public PlayerOutput Output { get; }

    public ItemQueue Items { get; }

    public Demuxer Demuxer { get; }

    public VideoRenderer? Video { get; }

    public AudioRenderer? Audio { get; }

    /// <summary>The item that a thread failed on, which may not be playing yet.</summary>
    public MediaItem? FailedItem { get; private set; }

    /// <summary>That of the last flush.</summary>
    public int Serial => Demuxer.Serial;

    /// <summary>The seek has been carried out, and there is a frame to show and sound to start with.</summary>
    public bool IsPrimed =>
        Demuxer.Timeline is { } timeline
        && (!timeline.Seek.HasVideo || Output.Presenter.IsPrimed)
        && Audio?.IsPrimed(Serial) != false;

    /// <summary>The demuxer's, the renderers', then the loader's.</summary>
    public IEnumerable<Worker> Workers
    {
        get
        {
            yield return _demuxWorker;
            if (Video is not null)
                yield return _videoWorker;
            if (Audio is not null)
                yield return _audioWorker;
            if (_loaderWorker is not null)
                yield return _loaderWorker;
        }
    }

    public bool IsRunning
    {
        get;
        set
        {
            Output.Clock.IsRunning = value;
            if (value != field)
                _audioWorker.Wake();
            field = value;
        }
    }

    /// <summary>Call after the first flush.</summary>
    public void Start(Action<Exception> fail, CancellationToken stop)
    {
        Thread StartThread(string name, Worker worker, Func<TimeSpan?> step, Func<MediaItem?> item)
        {
            void Run()
            {
                try
                {
                    worker.Run(step, stop);
                }
                catch (Exception e)
                {
                    FailedItem ??= item();
                    fail(e);
                }
            }

            var thread = new Thread(Run)
            {
                Name = $"Footlight {name}",
                IsBackground = true,
                Priority = worker == _audioWorker ? ThreadPriority.Highest : ThreadPriority.Normal,
            };
            thread.Start();
            _threads.Add(thread);
            return thread;
        }

        StartThread("demuxer", _demuxWorker, Demuxer.Step, () => Demuxer.Period.Item);
        if (Video is not null)
            StartThread("video", _videoWorker, Video.Step, () => Video.Item);
        if (Audio is not null)
            _audioThread = StartThread("audio", _audioWorker, Audio.Step, () => Audio.Item);
        if (_loaderWorker is not null)
            StartThread("loader", _loaderWorker, _loader.Step, () => null);
    }

    /// <summary>Drops all that has been read and decoded, and goes on from a seek.</summary>
    public void Flush(SeekRequest seek, MediaItem item)
    {
        Demuxer.Flush(Output.Flush(seek.Target), seek, item);
        IsRunning = false;
        WakeAll();
    }

    public void Read(ReadPlan plan)
    {
        if (plan == Demuxer.Plan)
            return;
        Demuxer.Plan = plan;
        WakeDemuxer();
    }

    public void SetSpeed(double rate, double liveSpeed)
    {
        Output.Clock.Rate = rate * liveSpeed;
        Audio?.LiveSpeed = liveSpeed;
    }

    /// <summary>Jumps ahead in what has been read, with no flush.</summary>
    public void Skip(TimeSpan duration, bool hasSound)
    {
        if (hasSound)
            Audio!.Skip(duration);
        else
            Output.Clock.Skip(duration);
        WakeAll();
    }

    public void WakeDemuxer() => _demuxWorker.Wake();

    public void WakeLoop() => _loopWorker.Wake();

    public void WakeAll()
    {
        foreach (var worker in Workers)
            worker.Wake();
    }

    /// <summary>Waits for the threads, which must have been told to stop.</summary>
    public void Dispose()
    {
        // The output goes to the next source first: a read or a decoder may take a moment to notice.
        _audioThread?.Join();
        Output.Presenter.RoomMade -= _videoWorker.Wake;
        Output.Presenter.Fed -= _loopWorker.Wake;
        Output.Presenter.CurrentChanged -= OnFrameChanged;
        Output.Release();
        _threads.ForEach(thread => thread.Join());
        Audio?.Dispose();
        Video?.Dispose();
        Demuxer.Dispose();
    }

    private void OnFrameChanged() => _report(new PlaybackEvent.FrameChanged());

    // A packet of one track can show that the other is dry, so both hear of each.
    private void OnDemuxerProgressed()
    {
        if (Output.Presenter.HasRoom)
            _videoWorker.Wake();
        if (Audio is { WantsPackets: true })
            _audioWorker.Wake();
        if (!Output.Clock.IsRunning)
            _loopWorker.Wake();
    }
}
