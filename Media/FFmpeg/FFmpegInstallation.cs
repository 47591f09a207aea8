using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>
/// One set of FFmpeg's libraries, found and loaded. An empty folder means the system loader's own search.
/// </summary>
internal sealed class FFmpegInstallation
{
    public const string FolderVariable = "FOOTLIGHT_FFMPEG";
    private const string Supported = "Footlight works with FFmpeg 5.1 to 9";

    // In the order of their dependence, so that each finds the earlier ones already in the process.
    private static readonly string[] Required = [LibAv.Util, LibAv.Resample, LibAv.Scale, LibAv.Codec, LibAv.Format];

    private readonly Dictionary<string, nint> _libraries = [];

    private FFmpegInstallation(string folder, FFmpegRelease release)
    {
        Folder = folder;
        Release = release;
    }

    public string Folder { get; }

    public FFmpegRelease Release { get; }

    private static string InstallAdvice =>
        $"{PackageAdvice}{InstallCommand} (or set {FolderVariable} to a folder that holds its libraries).";

    private static string PackageAdvice =>
        FFmpegFolders.RuntimeIdentifier is "win-x64" or "win-arm64" or "linux-x64" or "linux-arm64"
            ? $"Add the package Footlight.FFmpeg.{FFmpegFolders.RuntimeIdentifier} to the app, or install FFmpeg with: "
            : "Install it with: ";

    // The system's own package is most likely the one that was just refused.
    private static string OtherVersionAdvice =>
        $"Get a shared build of one of those versions, and set {FolderVariable} "
        + "to the folder that holds its libraries.";

    private static string InstallCommand
    {
        get
        {
            (bool Applies, string Command)[] commands =
            [
                (OperatingSystem.IsWindows(), "winget install Gyan.FFmpeg.Shared"),
                (OperatingSystem.IsMacOS(), "brew install ffmpeg"),
                (File.Exists("/usr/bin/dnf"), "sudo dnf install ffmpeg-free"),
                (File.Exists("/usr/bin/pacman"), "sudo pacman -S ffmpeg"),
                (File.Exists("/usr/bin/zypper"), "sudo zypper install ffmpeg"),
                (File.Exists("/sbin/apk"), "sudo apk add ffmpeg"),
            ];
            return Array.Find(commands, choice => choice.Applies).Command ?? "sudo apt install ffmpeg";
        }
    }

    /// <summary>Loads FFmpeg from the named folder alone, or else from the app's or the system's.</summary>
    public static FFmpegInstallation Find(string? namedFolder)
    {
        if (!Environment.Is64BitProcess)
            throw new MediaException(
                MediaFailureReason.FFmpegUnsupported,
                "Footlight plays media in 64-bit processes only. Build the app for x64 or Arm64."
            );
        if (namedFolder is null)
            return Find(FFmpegFolders.OfApp(), FFmpegFolders.OfSystem(), "");
        var folder = Path.GetFullPath(namedFolder);
        return Find([folder], [], $" in {folder}");
    }

    /// <summary>
    /// Loads the newest FFmpeg that we support. An app that has its own gets no other, even if its own is broken: the
    /// system's may be under another licence.
    /// </summary>
    internal static FFmpegInstallation Find(IEnumerable<string> ofApp, IEnumerable<string> ofSystem, string where)
    {
        string[] folders = [.. ofApp.Distinct()];
        if (!In(folders).Any(installation => installation.Release.IsSupported))
            folders = [.. folders.Union(ofSystem)];

        MediaException? nearMiss = null;
        foreach (var installation in In(folders))
        {
            if (installation.Load() is not { } failure)
                return installation;
            nearMiss ??= failure;
        }
        throw nearMiss
            ?? new MediaException(
                MediaFailureReason.FFmpegMissing,
                $"FFmpeg's libraries were not found{where}. {InstallAdvice}"
            );
    }

    /// <summary>
    /// The handle of a library, or 0. avfilter loads only here, when interlaced video first needs it.
    /// </summary>
    public nint Library(string name)
    {
        lock (_libraries)
        {
            if (!_libraries.TryGetValue(name, out var handle) && NativeLibrary.TryLoad(PathOf(name), out handle))
                _libraries[name] = handle;
            return handle;
        }
    }

    // Versions that we cannot use come last, and are sought only so that the message can name them.
    private static IEnumerable<FFmpegInstallation> In(string[] folders) =>
        Enumerable
            .Range(3, 18)
            .Select(major => new FFmpegRelease(major))
            .OrderBy(release => !release.IsSupported)
            .ThenByDescending(release => release.Major)
            .SelectMany(release => folders.Select(folder => new FFmpegInstallation(folder, release)))
            .Where(installation => installation.IsPresent());

    private string PathOf(string library) => Path.Combine(Folder, Release.FileName(library));

    private bool IsPresent() => Folder == "" ? Library(LibAv.Util) != 0 : File.Exists(PathOf(LibAv.Format));

    private unsafe MediaException? Load()
    {
        if (!Release.IsSupported)
            return Unsupported($"{Release.Major}");

        foreach (var name in Required)
        {
            if (Library(name) == 0 || !NativeLibrary.TryGetExport(Library(name), $"{name}_version", out var function))
                return new MediaException(
                    MediaFailureReason.FFmpegMissing,
                    "FFmpeg is incomplete: "
                        + $"{PathOf(name)}, or a library that it needs, could not be loaded. {InstallAdvice}"
                );

            // A renamed or linked file would have us read another version's structures.
            var version = ((delegate* unmanaged<int>)function)();
            var major = version >> 16;
            var minor = version >> 8 & 0xFF;
            if (major != Release.VersionOf(name))
                return new MediaException(
                    MediaFailureReason.FFmpegUnsupported,
                    $"{PathOf(name)} holds version {major} of {name}, not the one in its name. {Supported}. "
                        + $"{InstallAdvice}"
                );
            if (name == LibAv.Format && Release == FFmpegRelease.Oldest && minor < FFmpegRelease.OldestFormatMinor)
                return Unsupported("5.0");
        }
        return null;
    }

    private MediaException Unsupported(string version) =>
        new(
            MediaFailureReason.FFmpegUnsupported,
            $"Found FFmpeg {version} ({PathOf(LibAv.Format)}), but {Supported}. {OtherVersionAdvice}"
        );
}
