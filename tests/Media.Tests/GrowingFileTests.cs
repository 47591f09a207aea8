namespace Footlight.Media.Tests;

public class GrowingFileTests
{
    [TestCase("a.ts", "")]
    [TestCase("a.mkv", "-live 1 -cluster_time_limit 500")]
    [TestCase("a.mp4", "-movflags frag_keyframe+empty_moov")]
    [TestCase("a.flv", "-flvflags no_duration_filesize")]
    public void A_recording_plays_on_as_it_grows_and_ends_when_it_stops(string name, string options)
    {
        var whole = File.ReadAllBytes(
            Clips.Make(name, $"{Clips.Numbered(24)} {Clips.Tone(24)} {Clips.H264} -c:a aac {options}")
        );
        using var folder = new TempFolder();
        var written = whole.Length / 3;
        File.WriteAllBytes(folder.File(name), whole[..written]);
        using var rig = PlayerRig.OpenStream(new MediaSource(folder.File(name)) { IsGrowing = true });
        Assert.That(rig.Player.NaturalDuration.TotalSeconds, Is.EqualTo(8).Within(1.5), rig.Failure?.Message);
        void Record()
        {
            // It pauses for long enough that playing catches up, and cuts its packets anywhere.
            var seconds = (rig.Time.GetUtcNow() - rig.Time.Start).TotalSeconds;
            var end = seconds is > 1 and < 12 ? written : Math.Min(whole.Length, written + whole.Length / 400);
            File.AppendAllBytes(folder.File(name), whole[written..end]);
            written = end;
        }

        Assert.That(rig.WatchToEnd(Record, stepMilliseconds: 40).Distinct(), Is.EqualTo(Enumerable.Range(0, 600)));
        Assert.That(rig.Events, Has.Some.EqualTo("Buffering"));
        Assert.That(rig.Player.NaturalDuration.TotalSeconds, Is.EqualTo(24).Within(0.4));
        rig.Seek(20.11);
        Assert.That(rig.FrameNumber, Is.EqualTo(501).Within(1));
    }

    [Test]
    public void A_seek_gives_up_the_wait_at_the_end()
    {
        var clip = Clips.Make("a.ts", $"{Clips.Numbered(8)} {Clips.H264}");
        using var rig = PlayerRig.OpenStream(new MediaSource(clip) { IsGrowing = true });
        rig.Player.Position = TimeSpan.FromSeconds(3);
        rig.Await(() => rig.FrameNumber == 75);
        Assert.That(rig.Time.GetUtcNow(), Is.EqualTo(rig.Time.Start));
    }
}
