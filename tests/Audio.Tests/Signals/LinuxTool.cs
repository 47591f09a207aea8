using System.Runtime.InteropServices;

namespace Footlight.Audio.Tests;

/// <summary>What ./test.sh installs. A test that uses any of it is skipped on other systems.</summary>
internal static class LinuxTool
{
    public static void Require()
    {
        if (!OperatingSystem.IsLinux())
            Assert.Ignore("Needs the Linux packages that ./test.sh installs.");
    }

    public static byte[] FFmpeg(params string[] arguments)
    {
        Require();
        return Tool.Run("ffmpeg", ["-v", "error", "-y", .. arguments]).Bytes;
    }

    public static float[] DecodeWithFFmpeg(string path, params string[] options) =>
        MemoryMarshal.Cast<byte, float>(FFmpeg(["-i", path, .. options, "-f", "f32le", "-"]).AsSpan()).ToArray();
}
