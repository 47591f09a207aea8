using NAudio.Effects;
using NAudio.Wave;
using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class BusTests
{
    private const int Ramp = Rate / 200;
    private SoundMixer _mixer = null!;
    private SoundBus _bus = null!;

    [SetUp]
    public void MakeBus()
    {
        _mixer = new SoundMixer();
        _bus = _mixer.CreateBus("music");
    }

    [Test]
    public void Its_volume_and_the_mixers_apply_to_its_own_sounds_from_their_first_frame()
    {
        _mixer.Volume = 0.5f;
        _mixer.Effect(Constant(0.25f, 1000)).Play();
        Render(300);
        _bus.Volume = 0.5f;
        OnBus(Constant(0.5f, 1000)).Play();
        Assert.That(Render(500), Is.All.EqualTo(0.25f));
    }

    [Test]
    public void Its_pause_holds_its_sounds_and_leaves_their_states_and_the_others()
    {
        float[] sound = Noise(5000);
        using var instance = OnBus(sound).Start();
        _mixer.Effect(Constant(0.25f, Rate)).Play();
        Render(1000);
        _bus.IsPaused = true;
        Assert.That(Render(9000)[Ramp..], Is.All.EqualTo(0.25f));
        Assert.That((instance.State, instance.Position), Is.EqualTo((SoundState.Playing, TimeOf(1000 + Ramp))));
        _bus.IsPaused = false;
        Assert.That(Render(1000)[^1], Is.EqualTo(0.25f + sound[1999 + Ramp]));
    }

    [Test]
    public void Its_fade_takes_the_time_given_and_runs_in_silence_too()
    {
        _bus.FadeTo(0, TimeOf(10000));
        Render(5000);
        Assert.That(_mixer.Renderer.IsIdle, Is.False);
        OnBus(Constant(1, Rate)).Play();
        float[] heard = Render(6000);
        Assert.That(new[] { heard[0], heard[2500], heard[5000] }, Is.EqualTo([0.5f, 0.25f, 0]).Within(1e-6));
    }

    [Test]
    public void An_effect_hears_each_frame_once_however_often_other_sounds_change()
    {
        float[] sound = [.. Noise(6000, peak: 0.1f), .. new float[14000]];
        var alone = new EffectSampleProvider(new ArraySource(Interleave(sound, sound), 2), new ReverbEffect());
        _bus.Effects = [new ReverbEffect()];
        OnBus(sound[..6000]).Play();
        using var other = _mixer.Effect(new float[Rate]).Start();
        List<float> heard = [];
        for (int i = 0; i < 200; i++)
        {
            other.Pan = i / 200f;
            heard.AddRange(_mixer.Render(100));
        }
        Assert.That(Measure.LargestDifference([.. heard], alone.Render(20000)), Is.LessThan(1e-6));
        Assert.That(heard[^1000..].Max(), Is.GreaterThan(1e-4), "The tail rings on.");
    }

    [Test]
    public void Effects_come_and_go_without_losing_or_repeating_a_frame()
    {
        float[] sound = Noise(12000);
        OnBus(sound).Play();
        List<float> heard = [];
        for (int i = 0; i < 120; i++)
        {
            _bus.Effects = i % 5 < 2 ? [new Filter(sample => sample)] : [];
            heard.AddRange(Render(i % 2 == 0 ? 30 : 170));
        }
        Assert.That(heard, Is.EqualTo(sound));
        Render(6 * Rate);
        Assert.That(_mixer.Renderer.IsIdle);
    }

    [Test]
    public void The_limiter_sees_what_an_effect_adds()
    {
        _bus.Effects = [new Filter(sample => 8 * sample)];
        OnBus(Tone(440, 1)).Play();
        float[] heard = Render(Rate);
        Assert.That(heard.Max(), Is.InRange(0.9, 1));
        Assert.That(Measure.Stray(heard, 440), Is.LessThan(-60));
    }

    [Test]
    public void An_effect_that_throws_is_dropped_and_one_that_gives_no_numbers_is_silent()
    {
        var fault = new InvalidOperationException();
        _bus.Effects = [new Filter(_ => throw fault)];
        OnBus(Constant(0.5f, Rate)).Play();
        Assert.That(Render(1000), Is.All.EqualTo(0.5f));
        Assert.That((_bus.EffectError, _bus.Effects.Count), Is.EqualTo((fault, 0)));
        _bus.Effects = [new Filter(_ => float.NaN)];
        Assert.That(Render(1000), Is.All.Zero);
    }

    [Test]
    public void A_bus_of_another_mixer_is_refused()
    {
        using var instance = new SoundMixer().Effect(new float[1]).CreateInstance();
        Assert.That(() => instance.Bus = _bus, Throws.ArgumentException);
    }

    [Test]
    public void Seeks_fades_effects_meters_and_events_allocate_nothing_in_the_mixer()
    {
        _bus.Effects = [new ReverbEffect()];
        _ = _mixer.Meter;
        using var instance = OnBus(Noise(Rate)).CreateInstance();
        instance.Ended += (_, _) => { };
        float[] block = new float[2000];
        long Read()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _mixer.Read(block);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        long Round()
        {
            instance.PlayAt(_mixer.Clock + 300);
            long bytes = Read();
            instance.Position = TimeOf(5000);
            _bus.FadeTo(0.5f, TimeOf(500));
            instance.FadeOut(TimeOf(700));
            return bytes + Read();
        }
        Round();
        Assert.That(Round(), Is.Zero);
    }

    [Test]
    public void The_reserve_foretells_fades_seeks_and_scheduled_sounds_exactly()
    {
        _mixer.Renderer.AllowReserve(Rate);
        using var instance = OnBus(Noise(Rate)).Start(pitch: 0.2f);
        Render(500);
        instance.Position = TimeOf(9000);
        instance.FadeOut(TimeOf(3001));
        _bus.FadeTo(0.3f, TimeOf(1777));
        OnBus(Noise(2000)).PlayAt(_mixer.Clock + 2222);
        _mixer.Renderer.FollowCells(1);
        float[] foretold = new float[16 * 512];
        for (int at = 0; at < foretold.Length; at += 512)
            _mixer.Renderer.ReadAhead(foretold.AsSpan(at, 512));
        List<float> heard = [];
        for (int i = 0; i < 64; i++)
        {
            // Each change throws the reserve away.
            _mixer.Effect(new float[1]).Play();
            heard.AddRange(_mixer.Render(64));
        }
        Assert.That(heard, Is.EqualTo(foretold));
    }

    private SoundEffect OnBus(float[] samples)
    {
        var effect = _mixer.Effect(samples);
        effect.Bus = _bus;
        return effect;
    }

    private float[] Render(int frames) => _mixer.Render(frames).Left();

    private sealed class Filter(Func<float, float> change) : AudioEffect
    {
        protected override void OnConfigure(WaveFormat format) { }

        protected override void ProcessBlock(Span<float> buffer)
        {
            foreach (ref float sample in buffer)
                sample = change(sample);
        }
    }
}
