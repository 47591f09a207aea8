using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class SeekAndLoopTests
{
    private const int Ramp = Rate / 200;
    private static readonly float[] Sound = Noise(9600);
    private SoundMixer _mixer = null!;
    private SoundEffectInstance _instance = null!;

    [SetUp]
    public void MakeInstance()
    {
        _mixer = new SoundMixer(voiceCount: 1);
        _instance = _mixer.Effect(Sound).CreateInstance();
    }

    [TearDown]
    public void DisposeInstance() => _instance.Dispose();

    [Test]
    public void A_stopped_instance_starts_from_its_position_once()
    {
        _instance.Position = TimeOf(1234);
        Assert.That(_instance.Position, Is.EqualTo(TimeOf(1234)));
        _instance.Play();
        Assert.That(Render(9600), Is.EqualTo((float[])[.. Sound[1234..], .. new float[1234]]));
        _instance.Play();
        Assert.That(Render(100), Is.EqualTo(Sound[..100]));
    }

    [Test]
    public void A_seek_lands_on_its_frame_and_needs_no_second_voice([Values(0, 5000)] int frame)
    {
        _instance.Play();
        Render(1000);
        _instance.Position = TimeOf(frame);
        Assert.That(_instance.Position, Is.EqualTo(TimeOf(frame)));
        Assert.That(Render(1000)[Ramp..], Is.EqualTo(Sound[(frame + Ramp)..(frame + 1000)]));
        Assert.That(_instance.Position, Is.EqualTo(TimeOf(frame + 1000)));
    }

    [Test]
    public void Scrubbing_makes_no_click([Values(0, 0.3f)] float pitch)
    {
        var random = new Random(1);
        float[] tone = Tone(100, 1);
        using var instance = _mixer.Effect(tone).Start(pitch);
        List<float> heard = [.. Render(1000)];
        for (int i = 0; i < 200; i++)
        {
            instance.Position = TimeOf(random.Next(Rate / 2));
            heard.AddRange(Render(random.Next(1, 500)));
        }
        instance.Position = TimeOf(Rate);
        heard.AddRange(Render(2000));
        Assert.That(Measure.LargestStep([.. heard[100..]]), Is.LessThan(2.2 * Measure.LargestStep(tone)));
        Assert.That(instance.State, Is.EqualTo(SoundState.Stopped));
    }

    [Test]
    public void A_paused_instance_seeks_in_silence()
    {
        _instance.Play();
        Render(500);
        _instance.Pause();
        Render(500);
        _instance.Position = TimeOf(4000);
        Assert.That(Render(500), Is.All.Zero);
        _instance.Resume();
        Assert.That(Render(1000)[Ramp..], Is.EqualTo(Sound[(4000 + Ramp)..5000]));
    }

    [Test]
    public void Loop_points_can_move_while_it_plays()
    {
        _instance.SetLoop(100, 200);
        _instance.IsLooped = true;
        _instance.Play();
        Assert.That(Render(550), Is.EqualTo((float[])[.. Sound[..300], .. Sound[100..300], .. Sound[100..150]]));
        _instance.SetLoop(400, 100);
        Assert.That(Render(480), Is.EqualTo((float[])[.. Sound[150..500], .. Sound[400..500], .. Sound[400..430]]));
        _instance.Stop(immediate: false);
        Assert.That(Render(9170), Is.EqualTo(Sound[430..]));
    }

    [Test]
    public void A_start_past_the_loop_plays_to_the_end()
    {
        _instance.SetLoop(0, 100);
        _instance.IsLooped = true;
        _instance.Position = TimeOf(9000);
        _instance.Play();
        Assert.That(Render(700), Is.EqualTo((float[])[.. Sound[9000..], .. new float[100]]));
    }

    [Test]
    public void Places_outside_the_sound_are_refused()
    {
        Assert.That(() => _instance.Position = TimeOf(9601), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => _instance.Position = TimeOf(-1), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => _instance.SetLoop(9600, 0), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => _instance.SetLoop(9000, 601), Throws.TypeOf<ArgumentOutOfRangeException>());
        using var dynamic = new DynamicSoundEffectInstance(Rate, AudioChannels.Mono, _mixer);
        Assert.That(() => dynamic.Position = TimeSpan.Zero, Throws.InvalidOperationException);
        Assert.That(() => dynamic.SetLoop(0, 0), Throws.InvalidOperationException);
    }

    private float[] Render(int frames) => _mixer.Render(frames).Left();
}
