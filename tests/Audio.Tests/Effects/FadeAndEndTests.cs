using System.Runtime.CompilerServices;
using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class FadeAndEndTests
{
    private SoundMixer _mixer = null!;
    private SoundEffectInstance _instance = null!;
    private SemaphoreSlim _ended = null!;

    [SetUp]
    public void MakeInstance()
    {
        _mixer = new SoundMixer();
        _ended = new SemaphoreSlim(0);
        _instance = _mixer.Effect(Constant(1, Rate)).CreateInstance();
        _instance.Ended += (_, _) => _ended.Release();
    }

    [TearDown]
    public void DisposeInstance()
    {
        _instance.Dispose();
        _ended.Dispose();
    }

    [Test]
    public void A_fade_in_starts_from_silence_whether_it_is_asked_for_before_or_after_Play([Values] bool isBefore)
    {
        _instance.Volume = 0;
        if (!isBefore)
            _instance.Play();
        _instance.FadeTo(0.8f, TimeOf(4000));
        _instance.Play();
        Assert.That(Render(5000), Is.EqualTo(Line(0, 0.8f, 4000, 5000)).Within(1e-6));
        _instance.Stop();
        Render(1000);
        _instance.Play();
        Assert.That(Render(10), Is.All.EqualTo(0.8f));
    }

    [Test]
    public void A_fade_goes_on_through_panning_and_holds_through_a_pause()
    {
        _instance.Play();
        _instance.FadeTo(0, TimeOf(10000));
        for (int i = 0; i < 50; i++)
        {
            _instance.Pan = -i / 50f;
            Assert.That(Render(100)[0], Is.EqualTo(1 - i / 100f).Within(1e-6));
        }
        _instance.Pause();
        Render(20000);
        _instance.Resume();
        Assert.That(Render(761)[^1], Is.EqualTo(0.4f).Within(1e-6));
    }

    [Test]
    public void A_volume_that_is_set_just_before_a_fade_is_reached_first()
    {
        _instance.Play();
        Render(100);
        _instance.Volume = 0;
        _instance.FadeTo(1, TimeOf(1000));
        float[] expected = [.. Line(1, 0, 240, 240), .. Line(0, 1, 1000, 1100)];
        Assert.That(_mixer.Render(1340, 7, 301).Left(), Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void Fading_out_ends_the_sound_and_keeps_its_volume()
    {
        _instance.IsLooped = true;
        _instance.Play();
        _instance.FadeOut(TimeOf(1000));
        Assert.That(Render(1200), Is.EqualTo(Line(1, 0, 1000, 1200)).Within(1e-6));
        Assert.That(_ended.Wait(SoundServer.HangLimit));
        Assert.That(
            (_instance.State, _instance.Volume, _mixer.ActiveVoiceCount),
            Is.EqualTo((SoundState.Stopped, 1f, 0))
        );
    }

    [Test]
    public void Play_calls_a_fade_out_off()
    {
        _instance.Play();
        _instance.FadeOut(TimeOf(1000));
        Render(500);
        _instance.Play();
        Assert.That(Render(2000)[240..], Is.All.EqualTo(1));
    }

    [Test]
    public void A_dynamic_sound_that_has_faded_out_starts_afresh()
    {
        using var dynamic = new DynamicSoundEffectInstance(Rate, AudioChannels.Mono, _mixer);
        dynamic.SubmitBuffer(new byte[4000]);
        dynamic.Play();
        dynamic.FadeOut(TimeOf(1000));
        Render(1200);
        Assert.That(dynamic.PendingBufferCount, Is.Zero);
        dynamic.SubmitBuffer([0, 0x40]);
        dynamic.Play();
        Assert.That(Render(1)[0], Is.EqualTo(0.5f));
    }

    [Test]
    public void Ended_comes_once_for_each_end_and_not_for_Stop()
    {
        List<SoundState> states = [];
        using var done = new ManualResetEventSlim();
        _instance.Play();
        Render(100);
        _instance.Stop();
        Render(1000);
        _instance.Play();
        _instance.Ended += (_, _) =>
        {
            states.Add(_instance.State);
            done.Set();
        };
        Render(Rate);
        Assert.That(done.Wait(SoundServer.HangLimit));
        Assert.That((states.Single(), _ended.CurrentCount), Is.EqualTo((SoundState.Stopped, 1)));
    }

    [Test]
    public void Ended_comes_for_an_instance_that_the_app_has_dropped()
    {
        StartAndDrop();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Render(200);
        Assert.That(_ended.Wait(SoundServer.HangLimit));
    }

    private static float[] Line(float from, float to, int frames, int count) =>
        [.. Enumerable.Range(0, count).Select(i => float.Lerp(from, to, Math.Min(1, (float)i / frames)))];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StartAndDrop() => _mixer.Effect(new float[100]).Start().Ended += (_, _) => _ended.Release();

    private float[] Render(int frames) => _mixer.Render(frames).Left();
}
