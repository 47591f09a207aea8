using Footlight.Audio;

namespace Footlight.Media;

/// <summary>The stages of one open source, their threads, and who wakes whom.</summary>
internal sealed class Pipeline : IDisposable
{
    private readonly Worker _demuxWorker, _videoWorker, _audioWorker;
    private readonly List<(IStage Stage, Worker Worker)> _stages = [];
    private readonly List<Thread> _threads = [];

    public Pipeline(OpenMedia media, SubtitleTracks subtitles, Generation first, PlaybackHost host, Worker loop, Action<PlaybackEvent> report)
    {
        (_demuxWorker, _videoWorker, _audioWorker) = (new(host.Time), new(host.Time), new(host.Time));
        Clock = new MediaClock(host.Time, first);
        Demuxer = new Demuxer(media, subtitles, first);
        Presenter = new VideoPresenter(Clock, host.Time, first);
        _stages.Add((Demuxer, _demuxWorker));
        if (media.Video is not null)
            _stages.Add((Video = new VideoStage(media, host.HardwareDecoding, Demuxer, Presenter, Clock), _videoWorker));
        if (media.DefaultAudio is not null)
            _stages.Add((Audio = new AudioStage(media, Demuxer, Clock, host.OpenSink, error => report(new PlaybackEvent.TrackFailed(error))), _audioWorker));

        Demuxer.Video.Taken += _demuxWorker.Wake;
        Demuxer.Audio.Taken += _demuxWorker.Wake;
        Demuxer.Video.Added += OnPacketAdded;
        Demuxer.Audio.Added += OnPacketAdded;
        Demuxer.Rested += OnPacketAdded;
        Presenter.RoomMade += _videoWorker.Wake;
        Presenter.Fed += loop.Wake;
        Presenter.CurrentChanged += () => report(new PlaybackEvent.FrameChanged());
        Audio?.Progressed += loop.Wake;

        // A packet of one stream can show that the other is dry, so both hear of each.
        void OnPacketAdded()
        {
            if (Presenter.HasRoom)
                _videoWorker.Wake();
            if (Audio is { WantsPackets: true })
                _audioWorker.Wake();
            if (!Clock.IsRunning)
                loop.Wake();
        }
    }

    public MediaClock Clock { get; }

    public Demuxer Demuxer { get; }

    public VideoPresenter Presenter { get; }

    public VideoStage? Video { get; }

    public AudioStage? Audio { get; }

    public IEnumerable<Worker> Workers => _stages.Select(stage => stage.Worker);

    public bool IsRunning
    {
        get => Clock.IsRunning;
        set
        {
            if (value == Clock.IsRunning)
                return;
            Clock.IsRunning = value;
            _audioWorker.Wake();
        }
    }

    public void Start(Action<Exception> fail, CancellationToken stop)
    {
        foreach (var (stage, worker) in _stages)
        {
            _threads.Add(new Thread(Run) { Name = $"Footlight {stage.GetType().Name}", IsBackground = true, Priority = stage == Audio ? ThreadPriority.Highest : ThreadPriority.Normal });
            _threads[^1].Start();

            void Run()
            {
                try
                {
                    worker.Run(stage, stop);
                }
                catch (Exception e)
                {
                    fail(e);
                }
            }
        }
    }

    public void Restart(Generation generation)
    {
        Clock.Reset(generation, generation.Target);
        Presenter.Restart(generation);
        Demuxer.Restart(generation);
        WakeAll();
    }

    public bool IsPrimed(Generation generation) => (Video is null || Presenter.IsPrimed) && Audio?.IsPrimed(generation) != false;

    public void WakeAll() => _stages.ForEach(stage => stage.Worker.Wake());

    /// <summary>Waits for the threads, which must have been told to stop.</summary>
    public void Dispose()
    {
        // The sound stops first: a decoder may take a moment to notice.
        _threads.ElementAtOrDefault(_stages.FindIndex(stage => stage.Stage == Audio))?.Join();
        Audio?.Dispose();
        _threads.ForEach(thread => thread.Join());
        Video?.Dispose();
        Presenter.Dispose();
        Demuxer.Dispose();
    }
}

/// <summary>What a player fixes when it opens a source. Tests put fakes here.</summary>
internal sealed record PlaybackHost(NetworkOptions Network, HardwareDecodingMode HardwareDecoding, Func<AudioDevice?, IAudioSink> OpenSink)
{
    public TimeProvider Time => Network.Time;
}
