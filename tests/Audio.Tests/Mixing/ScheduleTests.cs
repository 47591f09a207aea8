using NAudio.Effects;
using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class ScheduleTests
{
    [Test]
    public void Sounds_start_on_their_frames_so_two_halves_join(
        [Values(1, 97, 4096)] int block,
        [Values] bool hasEffect
    )
    {
        var mixer = new SoundMixer();
        var bus = mixer.CreateBus("music");
        bus.Effects = hasEffect ? [new GainEffect()] : [];
        float[] sound = Noise(2000);
        mixer.Render(333);
        long start = mixer.Clock + 1001;
        var second = mixer.Effect(sound[777..]).CreateInstance();
        second.Bus = bus;
        second.PlayAt(start + 777);
        mixer.Effect(sound[..777]).PlayAt(start);
        Assert.That(mixer.Render(3001, block).Left(), Is.EqualTo((float[])[.. new float[1001], .. sound]).Within(1e-6));
        Assert.That(mixer.Clock, Is.EqualTo(333 + 3001));
    }

    [Test]
    public void A_frame_that_has_passed_means_now()
    {
        var mixer = new SoundMixer();
        mixer.Render(1000);
        mixer.Effect(Noise(10)).PlayAt(5);
        Assert.That(mixer.Render(10).Left(), Is.EqualTo(Noise(10)));
    }

    [Test]
    public void What_is_changed_while_it_waits_holds_from_its_first_frame()
    {
        var mixer = new SoundMixer();
        float[] sound = Noise(1000);
        using var instance = mixer.Effect(sound).CreateInstance();
        instance.PlayAt(500);
        mixer.Render(490);
        instance.Volume = 0.5f;
        instance.Pan = -1;
        instance.Position = TimeOf(100);
        float[] heard = mixer.Render(110)[20..];
        Assert.That(heard, Is.EqualTo(Interleave([.. sound[100..200].Select(sample => sample / 2)], new float[100])));
    }

    [Test]
    public void One_that_is_stopped_while_it_waits_is_never_heard()
    {
        var mixer = new SoundMixer();
        using var instance = mixer.Effect(Noise(1000)).CreateInstance();
        instance.PlayAt(500);
        mixer.Render(490);
        instance.Stop();
        Assert.That(mixer.Render(1000), Is.All.Zero);
        Assert.That(mixer.ActiveVoiceCount, Is.Zero);
    }

    [Test]
    public void A_silent_mixer_rests_unless_a_sound_waits_or_its_clock_was_read_lately()
    {
        var mixer = new SoundMixer();
        bool IsIdleAfter(int frames) => mixer.Render(frames).Length > 0 && mixer.Renderer.IsIdle;
        Assert.That(IsIdleAfter(256));
        mixer.Effect(new float[10]).PlayAt(Rate);
        Assert.That((IsIdleAfter(Rate / 2), IsIdleAfter(Rate)), Is.EqualTo((false, true)));
        _ = mixer.Clock;
        Assert.That((IsIdleAfter(4 * Rate), IsIdleAfter(Rate)), Is.EqualTo((false, true)));
    }
}
