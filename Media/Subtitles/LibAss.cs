using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>The libass functions that we call, from 0.14 on. The library is optional, and loads on first use.</summary>
internal sealed unsafe class LibAss(nint library)
{
    public const string SwitchVariable = "FOOTLIGHT_LIBASS";
    public const int AutodetectFonts = 1;
    public const int ScaleOnlyDialogue = 1 << 1;

    private static readonly Lazy<LibAss?> Installed = new(Load);

    public readonly delegate* unmanaged<nint> LibraryInit = (delegate* unmanaged<nint>)Find(library, "library_init");
    public readonly delegate* unmanaged<nint, void> LibraryDone = Procedure(library, "library_done");
    public readonly delegate* unmanaged<nint, nint> RendererInit = Factory(library, "renderer_init");
    public readonly delegate* unmanaged<nint, void> RendererDone = Procedure(library, "renderer_done");
    public readonly delegate* unmanaged<nint, nint> NewTrack = Factory(library, "new_track");
    public readonly delegate* unmanaged<nint, void> FreeTrack = Procedure(library, "free_track");
    public readonly delegate* unmanaged<nint, void> FlushEvents = Procedure(library, "flush_events");
    public readonly delegate* unmanaged<nint, int, void> SetExtractFonts = Setter(library, "set_extract_fonts");
    public readonly delegate* unmanaged<nint, int, void> SetCheckReadOrder = Setter(library, "set_check_readorder");
    public readonly delegate* unmanaged<nint, int, void> SetOverrides = Setter(
        library,
        "set_selective_style_override_enabled"
    );
    public readonly delegate* unmanaged<nint, int, int, void> SetFrameSize = PairSetter(library, "set_frame_size");
    public readonly delegate* unmanaged<nint, int, int, void> SetStorageSize = PairSetter(library, "set_storage_size");
    public readonly delegate* unmanaged<nint, int, int, void> SetCacheLimits = PairSetter(library, "set_cache_limits");
    public readonly delegate* unmanaged<nint, double, void> SetFontScale = RealSetter(library, "set_font_scale");
    public readonly delegate* unmanaged<nint, double, void> SetLinePosition = RealSetter(library, "set_line_position");

    public readonly delegate* unmanaged<nint, nint, nint, void> SetMessageCallback = (delegate* unmanaged<
        nint,
        nint,
        nint,
        void>)Find(library, "set_message_cb");

    public readonly delegate* unmanaged<nint, byte*, byte*, int, void> AddFont = (delegate* unmanaged<
        nint,
        byte*,
        byte*,
        int,
        void>)Find(library, "add_font");

    public readonly delegate* unmanaged<nint, byte*, byte*, int, byte*, int, void> SetFonts = (delegate* unmanaged<
        nint,
        byte*,
        byte*,
        int,
        byte*,
        int,
        void>)Find(library, "set_fonts");

    public readonly delegate* unmanaged<nint, byte*, int, void> ProcessHeader = (delegate* unmanaged<
        nint,
        byte*,
        int,
        void>)Find(library, "process_codec_private");

    public readonly delegate* unmanaged<nint, byte*, int, long, long, void> ProcessEvent = (delegate* unmanaged<
        nint,
        byte*,
        int,
        long,
        long,
        void>)Find(library, "process_chunk");

    public readonly delegate* unmanaged<nint, nint, long, int*, Image*> RenderFrame = (delegate* unmanaged<
        nint,
        nint,
        long,
        int*,
        Image*>)Find(library, "render_frame");

    /// <summary>Null where it is not installed, or is switched off. FFmpeg must be loaded.</summary>
    public static LibAss? Instance => Installed.Value;

    private static LibAss? Load()
    {
        if (Environment.GetEnvironmentVariable(SwitchVariable) == "0")
            return null;
        string[] paths = [.. Folders().SelectMany(folder => FileNames().Select(name => Path.Combine(folder, name)))];
        foreach (var path in paths)
        {
            try
            {
                if (NativeLibrary.TryLoad(path, out var library))
                    return new LibAss(library);
            }
            catch (EntryPointNotFoundException)
            {
                FFmpegLog.Warn($"{path} is too old to use. Footlight works with libass 0.14 and later.");
            }
        }
        return null;
    }

    private static string[] FileNames()
    {
        if (OperatingSystem.IsWindows())
            return ["libass-9.dll", "libass.dll", "ass-9.dll", "ass.dll"];
        return OperatingSystem.IsMacOS() ? ["libass.9.dylib"] : ["libass.so.9"];
    }

    // The empty folder is the system loader's own search, which on Windows would take in the working directory.
    private static IEnumerable<string> Folders()
    {
        yield return AppContext.BaseDirectory;
        if (Environment.GetEnvironmentVariable(FFmpegInstallation.FolderVariable) is { Length: > 0 } folder)
            yield return Path.GetFullPath(folder);
        string[] system = OperatingSystem.IsMacOS() ? ["/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"] : [""];
        foreach (var usual in OperatingSystem.IsWindows() ? [] : system)
            yield return usual;
    }

    private static nint Find(nint library, string name) => NativeLibrary.GetExport(library, $"ass_{name}");

    private static delegate* unmanaged<nint, void> Procedure(nint library, string name) =>
        (delegate* unmanaged<nint, void>)Find(library, name);

    private static delegate* unmanaged<nint, nint> Factory(nint library, string name) =>
        (delegate* unmanaged<nint, nint>)Find(library, name);

    private static delegate* unmanaged<nint, int, void> Setter(nint library, string name) =>
        (delegate* unmanaged<nint, int, void>)Find(library, name);

    private static delegate* unmanaged<nint, int, int, void> PairSetter(nint library, string name) =>
        (delegate* unmanaged<nint, int, int, void>)Find(library, name);

    private static delegate* unmanaged<nint, double, void> RealSetter(nint library, string name) =>
        (delegate* unmanaged<nint, double, void>)Find(library, name);

    /// <summary>The beginning of ASS_Image: a mask of coverage, to be painted in one colour.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Image
    {
        public readonly int Width;
        public readonly int Height;
        public readonly int Stride;
        public readonly nint Coverage;

        /// <summary>Red, green, blue and transparency, from the high byte down.</summary>
        public readonly uint Color;
        public readonly int X;
        public readonly int Y;
        public readonly Image* Next;
    }
}
