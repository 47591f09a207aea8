using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>Where FFmpeg's libraries may be. An empty folder means the system loader's own search.</summary>
internal static class FFmpegFolders
{
    private const string Program = "ffmpeg.exe";

    /// <summary>What NuGet calls this system, such as win-x64.</summary>
    public static string RuntimeIdentifier
    {
        get
        {
            var processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
            if (OperatingSystem.IsWindows())
                return $"win-{processor}";
            return OperatingSystem.IsMacOS() ? $"osx-{processor}" : $"linux-{processor}";
        }
    }

    /// <summary>Beside the app, and wherever its packages' native code is, a single file's included.</summary>
    public static IEnumerable<string> OfApp()
    {
        var packages = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        return
        [
            AppContext.BaseDirectory,
            Path.Combine(AppContext.BaseDirectory, "runtimes", RuntimeIdentifier, "native"),
            .. packages.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries),
        ];
    }

    public static IEnumerable<string> OfSystem()
    {
        if (OperatingSystem.IsWindows())
            return OnPath(Environment.GetEnvironmentVariable("PATH") ?? "");
        return OperatingSystem.IsMacOS() ? OfMacPackageManagers() : [""];
    }

    /// <summary>The folders of a Windows PATH, each followed by those that its ffmpeg.exe only stands for.</summary>
    public static IEnumerable<string> OnPath(string path) =>
        path.Split(';', StringSplitOptions.TrimEntries)
            .Select(folder => folder.Trim('"'))
            .Where(Path.IsPathFullyQualified)
            .SelectMany(folder => FoldersBehind(folder).Prepend(folder));

    private static IEnumerable<string> OfMacPackageManagers()
    {
        foreach (var prefix in (string[])["/opt/homebrew", "/usr/local", "/opt/local"])
        {
            yield return $"{prefix}/lib";
            for (var major = FFmpegRelease.Oldest.Major; major <= FFmpegRelease.Newest.Major; major++)
                yield return $"{prefix}/opt/ffmpeg@{major}/lib";
        }
    }

    private static List<string> FoldersBehind(string folder)
    {
        var program = new FileInfo(Path.Combine(folder, Program));
        try
        {
            if (!program.Exists)
                return [];
            string?[] targets = [program.LinkTarget, ScoopTarget(program), .. ChocolateyTargets(folder)];
            return [.. targets.OfType<string>().Select(target => Path.GetFullPath(Path.Combine(target, ".."), folder))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // One unreadable folder on the PATH must not hide the others.
            return [];
        }
    }

    // Scoop's shim reads the line: path = "C:\...\ffmpeg.exe"
    private static string? ScoopTarget(FileInfo program)
    {
        var shim = Path.ChangeExtension(program.FullName, "shim");
        if (!File.Exists(shim))
            return null;
        return File.ReadLines(shim)
            .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(setting => setting is ["path", _])
            ?[1].Trim('"');
    }

    // Chocolatey's shim has its target compiled in. The shims are in bin, and each package in lib beside it.
    private static IEnumerable<string> ChocolateyTargets(string folder)
    {
        var packages = Path.Combine(folder, "..", "lib");
        if (!Directory.Exists(packages))
            return [];
        return Directory
            .EnumerateDirectories(packages, "ffmpeg*")
            .SelectMany(package => Directory.EnumerateFiles(package, Program, SearchOption.AllDirectories));
    }
}
