namespace Footlight.Media.Tests;

public class ScrubbingTests
{
    [TestCase("a.mp4", "-g 60")]
    [TestCase("a.mkv", "-g 40 -x264-params open-gop=1:b-pyramid=normal -bf 3")]
    [TestCase("a.ts", "-g 30")]
    [TestCase("a.mov", "-c:v mjpeg -bf 0 -pix_fmt yuvj420p")]
    [TestCase("a.webm", "-c:v libvpx-vp9 -deadline realtime -g 50")]
    public void Any_run_of_seeks_steps_and_playing_shows_the_right_frames(string name, string options)
    {
        using var rig = PlayerRig.OpenPaused(Clips.Make(name, $"{Clips.Numbered(8)} {Clips.H264} {options}"));
        var random = new Random(3);
        var frame = 0;
        for (var i = 0; i < Fuzz.Iterations(150); i++)
        {
            var action = random.Next(7);
            if (action < 2)
            {
                rig.Player.StepBackward();
                frame = Math.Max(0, frame - 1);
            }
            else if (action == 2)
            {
                rig.Player.StepForward();
                frame = Math.Min(199, frame + 1);
            }
            else if (action == 3 && frame < 190)
            {
                rig.Player.Position = TimeSpan.FromSeconds(frame / 25.0 + 0.02);
                rig.Player.Play();
                rig.Run(0.2, () => Assert.That(rig.FrameNumber, Is.EqualTo(++frame)), stepMilliseconds: 40);
                rig.Player.Pause();
            }
            else
            {
                // The first may be overtaken half-way.
                rig.Player.Position = TimeSpan.FromSeconds((frame + random.Next(20)) / 25.0);
                frame = Math.Clamp(frame + random.Next(-15, 25), 0, 210) % 205;
                frame = Math.Min(frame, 199);
                rig.Player.Position = TimeSpan.FromSeconds(frame / 25.0 + random.Next(2) * 0.02);
                rig.Run(0.3, stepMilliseconds: 300);
            }
            rig.Settle();
            Assert.That(rig.FrameNumber, Is.EqualTo(frame), $"after action {i}, of kind {action}");
        }
    }

    [Test]
    public void A_seek_on_within_a_group_and_steps_back_do_not_decode_its_key_frame_again()
    {
        using var stream = new MemoryStream(
            File.ReadAllBytes(
                Clips.Make(
                    "a.mp4",
                    $"{Clips.Numbered(30)} {Clips.H264} -g 750 -crf 0 -vf noise=c0s=40 -bsf:v filter_units=remove_types=6"
                )
            )
        );
        using var rig = PlayerRig.Open(stream, player => player.AutoPlay = false);
        rig.Seek(10);
        // From here on, decoding the key frame would give nonsense.
        var key = stream.ToArray().AsSpan().IndexOf("mdat"u8) + 4;
        void FlipKeyFrame()
        {
            var bytes = stream.ToArray().AsSpan(key, 200).ToArray();
            var position = stream.Position;
            stream.Position = key;
            stream.Write([.. bytes.Select(value => (byte)~value)]);
            stream.Position = position;
        }

        FlipKeyFrame();
        rig.Seek(20);
        Assert.That(rig.FrameNumber, Is.EqualTo(500));
        FlipKeyFrame();
        rig.Player.StepBackward();
        rig.Settle();
        FlipKeyFrame();
        for (var frame = 498; frame > 400; frame--)
        {
            rig.Player.StepBackward();
            rig.Settle();
            Assert.That(rig.FrameNumber, Is.EqualTo(frame));
        }
    }
}
