using System.Runtime.InteropServices;
using System.Text;

namespace Footlight.Media;

/// <summary>Draws one ASS track with libass, from any thread. Once it is disposed, it draws nothing.</summary>
internal sealed unsafe class AssRenderer : IDisposable
{
    private const int MaxFedCues = 4096;
    private const int CacheMegabytes = 48;

    private readonly Lock _gate = new();
    private readonly LibAss _ass;
    private readonly nint _library;
    private readonly nint _renderer;
    private readonly nint _track;
    private readonly HashSet<Cue> _fed = [];
    private bool _isDisposed;

    private AssRenderer(LibAss ass, byte[] header, IEnumerable<TrackFormat> fonts)
    {
        _ass = ass;
        _library = Allocated(ass.LibraryInit());
        ass.SetMessageCallback(_library, (nint)(delegate* unmanaged<int, nint, nint, nint, void>)&IgnoreMessage, 0);
        ass.SetExtractFonts(_library, 1);
        foreach (var font in fonts)
        {
            var file = font.CopySetup();
            fixed (
                byte* name = "attachment"u8,
                    bytes = file
            )
                ass.AddFont(_library, name, bytes, file.Length);
        }
        _track = Allocated(ass.NewTrack(_library));
        fixed (byte* bytes = header)
            ass.ProcessHeader(_track, bytes, header.Length);
        ass.SetCheckReadOrder(_track, 0);
        _renderer = Allocated(ass.RendererInit(_library));
        ass.SetCacheLimits(_renderer, 0, CacheMegabytes);
        ass.SetOverrides(_renderer, LibAss.ScaleOnlyDialogue);
        fixed (byte* family = "sans-serif"u8)
            ass.SetFonts(_renderer, null, family, LibAss.AutodetectFonts, null, 1);
    }

    /// <summary>
    /// Null where there is no libass. This lists the system's fonts, so keep it off the render thread.
    /// </summary>
    public static AssRenderer? Create(byte[] header, IEnumerable<TrackFormat> attachments) =>
        LibAss.Instance is { } ass && header.Length > 0
            ? new AssRenderer(ass, header, attachments.Where(IsFont))
            : null;

    /// <summary>Hands over each mask, from the bottom up. Its memory is valid only during that call.</summary>
    public void Render(SubtitleScreen screen, AssCanvas canvas, Action<LibAss.Image> paint)
    {
        lock (_gate)
        {
            if (_isDisposed)
                return;
            Feed(screen.Cues);
            _ass.SetFrameSize(_renderer, canvas.Width, canvas.Height);
            _ass.SetStorageSize(_renderer, canvas.VideoWidth, canvas.VideoHeight);
            _ass.SetFontScale(_renderer, canvas.FontScale);
            _ass.SetLinePosition(_renderer, 100 * canvas.Lift);
            // A time may be a rounding before its cue's start.
            var time = Milliseconds(screen.Time.AtLeast(screen.Cues[^1].Start));
            for (var mask = _ass.RenderFrame(_renderer, _track, time, null); mask is not null; mask = mask->Next)
            {
                if (mask->Width > 0 && mask->Height > 0)
                    paint(*mask);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
            _ass.FreeTrack(_track);
            _ass.RendererDone(_renderer);
            _ass.LibraryDone(_library);
        }
    }

    private static bool IsFont(TrackFormat attachment)
    {
        var extension = Path.GetExtension(attachment.Metadata.GetValueOrDefault("filename", ""));
        var type = attachment.Metadata.GetValueOrDefault("mimetype", "");
        return attachment.Codec is "ttf" or "otf"
            || type.Contains("font", StringComparison.OrdinalIgnoreCase)
            || extension.ToUpperInvariant() is ".TTF" or ".OTF" or ".TTC" or ".OTC";
    }

    private static long Milliseconds(TimeSpan time) => (long)Math.Floor(time.TotalMilliseconds);

    private static nint Allocated(nint handle) => handle != 0 ? handle : throw new InsufficientMemoryException();

    // Otherwise libass writes to the console.
    [UnmanagedCallersOnly]
    private static void IgnoreMessage(int level, nint format, nint arguments, nint state) { }

    // libass keeps a line in its place while others come and go, so it starts afresh only when none carries over.
    private void Feed(IReadOnlyList<Cue> cues)
    {
        if (_fed.Count > MaxFedCues + cues.Count || !_fed.Overlaps(cues))
        {
            _ass.FlushEvents(_track);
            _fed.Clear();
        }
        foreach (var cue in cues.Where(_fed.Add))
        {
            var fields = Encoding.UTF8.GetBytes(cue.AssEvent!);
            var start = Milliseconds(cue.Start);
            fixed (byte* bytes = fields)
                _ass.ProcessEvent(_track, bytes, fields.Length, start, Milliseconds(cue.End) - start);
        }
    }
}

/// <summary>What libass draws on.</summary>
/// <param name="Width">In the screen's pixels.</param>
/// <param name="Height">In the screen's pixels.</param>
/// <param name="VideoWidth">In the video's stored pixels.</param>
/// <param name="VideoHeight">In the video's stored pixels.</param>
/// <param name="FontScale">For dialogue. A sign keeps its size.</param>
/// <param name="Lift">How far up to move the dialogue at the foot, from 0 to 1.</param>
internal readonly record struct AssCanvas(
    int Width,
    int Height,
    int VideoWidth,
    int VideoHeight,
    double FontScale,
    double Lift
);
