using static Footlight.Audio.Tests.Coded;
using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class StreamingTests
{
    private const int Frames = 12 * Rate;
    private const string Adpcm = "-c:a adpcm_ima_wav -f wav";
    private TempFolder _folder = null!;

    [SetUp]
    public void MakeFolder() => _folder = new TempFolder();

    [TearDown]
    public void DeleteFolder() => _folder.Dispose();

    [Test]
    public void A_streamed_file_seeks_and_loops_as_a_loaded_one_does(
        [Values(Vorbis, Opus, Mp3 + " -b:a 32k", Adpcm)] string codec
    )
    {
        string path = Save(codec);
        using var streamed = SoundEffect.StreamFromFile(path);
        using var loaded = SoundEffect.FromFile(path);
        float[] heard = Perform(streamed);
        // Opus never quite forgets where it started.
        Assert.That(CodedReaderTests.Error(heard, Perform(loaded)), Is.LessThan(codec == Opus ? -60 : -120));
        Assert.That(streamed.Duration, Is.EqualTo(loaded.Duration));
    }

    [Test]
    public void Only_the_part_around_the_voice_is_held_and_reading_allocates_nothing()
    {
        using var effect = SoundEffect.StreamFromFile(Save(Adpcm));
        var mixer = effect.Mixer = new SoundMixer();
        using var instance = effect.Start();
        Render(effect, instance, 11 * Rate);
        SoundServer.Await(() => effect.Clip.Chunks!.FirstMissing(11 * Rate, effect.FrameCount) is null);
        float[] block = new float[Rate];
        long before = GC.GetAllocatedBytesForCurrentThread();
        mixer.Read(block);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That(effect.Clip.Chunks!.FirstMissing(ChunkCache.ChunkFrames, Rate), Is.EqualTo(ChunkCache.ChunkFrames));
    }

    [Test]
    public void A_mixer_that_outruns_the_file_waits_and_loses_nothing()
    {
        string path = Save(Vorbis);
        using var effect = SoundEffect.StreamFromFile(path);
        var mixer = effect.Mixer = new SoundMixer();
        using var instance = effect.Start();
        List<float> heard = [];
        while (instance.State == SoundState.Playing)
            heard.AddRange(mixer.Render(Rate).Where(sample => sample != 0));
        Assert.That(heard.SequenceEqual(SoundEffect.FromFile(path).Clip.Samples().Where(sample => sample != 0)));
    }

    [Test, Platform("Linux")]
    public void A_file_that_is_emptied_meanwhile_ends_its_sound_and_says_why()
    {
        string path = Save(Vorbis);
        using var effect = SoundEffect.StreamFromFile(path);
        using var ended = new ManualResetEventSlim();
        var mixer = effect.Mixer = new SoundMixer();
        using (var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            file.SetLength(0);
        using var instance = effect.Start(isLooped: true);
        instance.Ended += (_, _) => ended.Set();
        SoundServer.Await(() => mixer.Render(Rate).Length > 0 && ended.IsSet);
        Assert.That(effect.StreamError!.Message, Does.StartWith(path).And.Contain("has changed"));
    }

    private static float[] Perform(SoundEffect effect)
    {
        effect.Mixer = new SoundMixer();
        using var instance = effect.CreateInstance();
        instance.SetLoop(30011, 5 * Rate);
        instance.IsLooped = true;
        instance.Position = TimeOf(5 * Rate + 17);
        instance.Play();
        List<float> heard = [.. Render(effect, instance, Rate)];
        instance.Pitch = 0.4f;
        foreach (int frame in new[] { 9 * Rate, 123, 4 * Rate, 11 * Rate })
        {
            instance.Position = TimeOf(frame);
            heard.AddRange(Render(effect, instance, Rate));
        }
        return [.. heard];
    }

    // No faster than the file is read, as a device would.
    private static float[] Render(SoundEffect effect, SoundEffectInstance instance, int frames)
    {
        const int Block = 4800;
        List<float> heard = [];
        while (heard.Count < 2 * frames)
        {
            int at = (int)(instance.Position.TotalSeconds * Rate);
            bool Has(int from) =>
                effect.Clip.Chunks?.FirstMissing(from, Math.Min(effect.FrameCount, from + 2 * Block)) is null;
            bool wraps = instance.IsLooped && instance.LoopStart + instance.LoopLength - at is >= 0 and < 2 * Block;
            Assert.That(
                SpinWait.SpinUntil(() => Has(at) && (!wraps || Has(instance.LoopStart)), SoundServer.HangLimit)
            );
            heard.AddRange(effect.Mixer!.Render(Block));
        }
        return [.. heard];
    }

    private string Save(string codec)
    {
        File.WriteAllBytes(_folder.File("music"), Encode(codec, Frames));
        return _folder.File("music");
    }
}
