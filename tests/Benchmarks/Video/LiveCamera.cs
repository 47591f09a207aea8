using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Footlight.Benchmarks;

/// <summary>
/// A camera behind MediaMTX on loopback. Each frame's number is two digits in base 32, as the greys of its halves.
/// </summary>
internal sealed class LiveCamera : IDisposable
{
    public const int FrameRate = 30;
    private const int Width = 640;
    private const int Height = 360;
    private const int Base = 32;
    private const int Black = 16;
    private const int GreyStep = 7;

    private readonly string _configuration = Path.GetTempFileName();
    private readonly Process _server;
    private readonly Process _encoder;
    private readonly long _startedAt;

    public LiveCamera(bool hasSound)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = $"rtsp://{probe.LocalEndpoint}/cam";
            const string Off = "rtmp: false\nsrt: false\nhls: false\nwebrtc: false\nrtspTransports: [tcp]";
            File.WriteAllText(
                _configuration,
                $"logLevel: error\n{Off}\nrtspAddress: {probe.LocalEndpoint}\npaths:\n  cam:\n"
            );
        }
        _server = Process.Start("mediamtx", [_configuration]);
        Thread.Sleep(1000);
        var input = $"-v error -probesize 32 -f rawvideo -pix_fmt rgb24 -s {Width}x{Height} -r {FrameRate} -i -";
        var sound = hasSound ? "-f lavfi -i sine=440:r=48000 -c:a aac" : "";
        var video = $"-c:v libx264 -preset ultrafast -tune zerolatency -g {FrameRate} -crf 10 -pix_fmt yuv420p";
        var arguments = $"{input} {sound} {video} -f rtsp -rtsp_transport tcp {Address}";
        _encoder = Process.Start(new ProcessStartInfo("ffmpeg", arguments) { RedirectStandardInput = true })!;
        _startedAt = Stopwatch.GetTimestamp();
        new Thread(Film) { IsBackground = true }.Start();
    }

    public string Address { get; }

    /// <summary>The number of a frame with these greys, or null.</summary>
    public static int? NumberOf(int left, int right)
    {
        static int Digit(int grey) => (int)Math.Round((grey - Black) / (double)GreyStep);
        return Digit(left) is >= 0 and < Base && Digit(right) is >= 0 and < Base
            ? Digit(left) * Base + Digit(right)
            : null;
    }

    /// <summary>How long ago a frame was taken. It is negative for one that has not been.</summary>
    public TimeSpan AgeOf(int number) =>
        Stopwatch.GetElapsedTime(_startedAt) - TimeSpan.FromSeconds((double)number / FrameRate);

    public void SetHung(bool isHung) =>
        Process.Start("sh", ["-c", $"kill -{(isHung ? "STOP" : "CONT")} {_server.Id}"]).Dispose();

    public void Dispose()
    {
        foreach (var process in (Process[])[_encoder, _server])
        {
            process.Kill();
            process.WaitForExit();
        }
        File.Delete(_configuration);
    }

    private void Film()
    {
        var frame = new byte[3 * Width * Height];
        try
        {
            for (var number = 0; number < Base * Base; number++)
            {
                for (var half = 0; half < 2 * Height; half++)
                    frame
                        .AsSpan(half * 3 * Width / 2, 3 * Width / 2)
                        .Fill((byte)(Black + GreyStep * (half % 2 == 0 ? number / Base : number % Base)));
                Thread.Sleep((int)Math.Max(0, Math.Ceiling(-AgeOf(number).TotalMilliseconds)));
                _encoder.StandardInput.BaseStream.Write(frame);
            }
        }
        catch (IOException)
        {
            // The encoder has been ended.
        }
    }
}
