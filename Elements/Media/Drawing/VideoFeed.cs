using Avalonia;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// The frames of whichever player an element has now, for all the surfaces that show it. It keeps the last frame that
/// was drawn, which fills the gap between one source and the next.
/// </summary>
internal sealed class VideoFeed(MediaPlayer player)
{
    private readonly Lock _gate = new();
    private volatile MediaPlayer _player = player;
    private VideoFrame? _lastFrame;
    private int _attachedSurfaces;

    /// <summary>Raised on the UI thread when the size, the state or a still frame may have changed.</summary>
    public event Action? Changed;

    public MediaPlayer Player => _player;

    /// <summary>The size of the picture, or of the last one while the next source opens; zero without video.</summary>
    public Size Size { get; private set; }

    // Buffering ends without the UI thread, so the ticks go on through it.
    public bool IsMoving => Size != default && _player.IsPlaying;

    /// <summary>Differs whenever <see cref="AcquireFrame()"/> would give another frame. For any thread.</summary>
    public long Serial => _player.Presenter?.Current?.Id ?? _lastFrame?.Id ?? 0;

    /// <summary>Those of the present frame; or with none, those at the position. For any thread.</summary>
    public SubtitleScreen Subtitles => _player.ShownSubtitles;

    public PlaneImages Planes { get; } = new();

    public BrushBeacon Beacon { get; } = new();

    public void Update(MediaPlayer present, Size naturalSize, bool keepsLastFrame)
    {
        _player = present;
        if (naturalSize != default || !keepsLastFrame)
            Size = naturalSize;
        if (Size == default)
            DropLastFrame();
        Beacon.Update(present, Serial);
        Changed?.Invoke();
    }

    public void AttachSurface()
    {
        lock (_gate)
            _attachedSurfaces++;
    }

    public void DetachSurface()
    {
        lock (_gate)
        {
            if (--_attachedSurfaces == 0)
                DropLastFrame();
        }
    }

    /// <summary>The frame to draw, for the caller to dispose, and its own subtitles. For any thread.</summary>
    public VideoFrame? AcquireFrame(out SubtitleScreen subtitles)
    {
        while (true)
        {
            var serial = Serial;
            subtitles = Subtitles;
            var frame = AcquireFrame();
            if (frame is null || Serial == serial)
                return frame;
            frame.Dispose();
        }
    }

    /// <summary>The frame to draw, for the caller to dispose; or null. For any thread.</summary>
    public VideoFrame? AcquireFrame()
    {
        lock (_gate)
        {
            if (_player.GetCurrentFrame() is not { } frame)
                return _lastFrame?.Clone();
            if (_attachedSurfaces > 0 && frame.Id != _lastFrame?.Id)
            {
                _lastFrame?.Dispose();
                _lastFrame = frame.Clone();
            }
            return frame;
        }
    }

    private void DropLastFrame()
    {
        lock (_gate)
        {
            _lastFrame?.Dispose();
            _lastFrame = null;
            Planes.Clear();
        }
    }
}
