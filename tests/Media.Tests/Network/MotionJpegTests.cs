using System.Text;

namespace Footlight.Media.Tests;

public class MotionJpegTests
{
    [Test]
    public void Each_picture_shows_as_it_arrives([Values(1, 5)] double rate, [Values] bool statesLengths)
    {
        using var rig = new PlayerRig { ReadsMayHang = true };
        using var camera = new Camera(statesLengths);
        rig.Player.Source = new Uri($"http://127.0.0.1:{camera.Port}/video");
        for (var number = 0; number < 6; number++)
        {
            camera.Shutter.Release();
            rig.Await(() => rig.Player.CurrentState != MediaElementState.Opening);
            var taken = TimeSpan.FromSeconds(number / rate);
            rig.Await(() => rig.Player.Playback!.BufferedUntil > taken);
            rig.Run(0.5 / rate);
            Assert.That((rig.FrameNumber, rig.Player.CurrentState), Is.EqualTo((number, MediaElementState.Playing)));
            rig.Run(0.5 / rate);
        }
    }

    private sealed class Camera(bool statesLengths) : LoopbackServer
    {
        public SemaphoreSlim Shutter { get; } = new(0);

        protected override async Task ServeAsync(Stream connection, CancellationToken stop)
        {
            var pictures = Clips.Make("%d.jpg", $"{Clips.Numbered(1)} -start_number 0");
            await ReadRequestAsync(connection, stop);
            await connection.WriteAsync(
                "HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace;boundary=--a\r\n\r\n"u8.ToArray(),
                stop
            );
            for (var number = 0; ; number++)
            {
                await Shutter.WaitAsync(stop);
                var picture = await File.ReadAllBytesAsync(pictures.Replace("%d", $"{number}"), stop);
                var head =
                    $"--a\r\nContent-Type: image/jpeg\r\n{(statesLengths ? $"Content-Length: {picture.Length}\r\n" : "")}\r\n";
                await connection.WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. picture, 13, 10], stop);
            }
        }
    }
}
