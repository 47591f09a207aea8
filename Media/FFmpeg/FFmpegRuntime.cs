using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>The FFmpeg that this process uses. It loads on first use, so most apps never touch this class.</summary>
public static class FFmpegRuntime
{
    private static readonly Lock Gate = new();
    private static volatile FFmpegInstallation? _installation;

    /// <summary>Raised for each line of FFmpeg's log, on any thread. Nothing is written to the console.</summary>
    public static event EventHandler<FFmpegLogEventArgs>? Logged
    {
        add => FFmpegLog.Logged += value;
        remove => FFmpegLog.Logged -= value;
    }

    /// <summary>FFmpeg's version as it states it, or null while it is not loaded.</summary>
    public static string? Version => _installation is null ? null : LibAv.Text(LibAv.av_version_info());

    internal static FFmpegRelease Release =>
        (_installation ?? throw new InvalidOperationException("FFmpeg is not loaded.")).Release;

    internal static bool HasFilters => _installation?.Library(LibAv.Filter) is not (null or 0);

    /// <summary>
    /// Loads FFmpeg now: to name its folder, to check that it is there, or to have it ready before the first file.
    /// </summary>
    /// <param name="folder">
    /// The only folder to look in. When null, that is the one in the variable FOOTLIGHT_FFMPEG; without it, the app's
    /// own FFmpeg is used, or if it has none, the system's.
    /// </param>
    /// <exception cref="MediaException">FFmpeg is missing, or is of a version that Footlight cannot use.</exception>
    /// <exception cref="InvalidOperationException">FFmpeg is already loaded from another folder.</exception>
    public static void Load(string? folder = null)
    {
        lock (Gate)
        {
            if (_installation is { } loaded)
            {
                if (
                    folder is not null
                    && Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
                        != Path.TrimEndingDirectorySeparator(loaded.Folder)
                )
                    throw new InvalidOperationException(
                        "FFmpeg is already loaded from another folder. Name the folder before opening any media."
                    );
                return;
            }

            folder ??= Environment.GetEnvironmentVariable(FFmpegInstallation.FolderVariable);
            var found = FFmpegInstallation.Find(string.IsNullOrEmpty(folder) ? null : folder);
            NativeLibrary.SetDllImportResolver(typeof(LibAv).Assembly, (name, _, _) =>
                name is LibAv.Util or LibAv.Codec or LibAv.Format or LibAv.Filter or LibAv.Scale or LibAv.Resample
                    ? found.Library(name)
                    : 0
            );
            FFmpegLog.Install();
            _installation = found;
        }
    }
}
