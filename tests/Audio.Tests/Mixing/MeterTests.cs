using static Footlight.Audio.Tests.Signal;

namespace Footlight.Audio.Tests;

public class MeterTests
{
    [Test]
    public void The_levels_are_each_channels_peak_and_root_mean_square()
    {
        var mixer = new SoundMixer();
        var meter = mixer.Meter;
        mixer.Effect(Tone(1000, 2)).Play(1, 0, pan: 0.5f);
        mixer.Render(Rate + 77, 301);
        var (leftPeak, rightPeak, leftRms, rightRms) = meter.GetLevels();
        Assert.That(
            new[] { leftPeak, rightPeak, leftRms, rightRms },
            Is.EqualTo([0.25f, 0.5f, 0.1768f, 0.3536f]).Within(1e-3)
        );
    }

    [Test]
    public void A_tone_shows_in_its_bin_even_when_the_channels_cancel([Values(32, 512, 4096)] int bins)
    {
        var mixer = new SoundMixer();
        var meter = mixer.Meter;
        float[] tone = [.. Enumerable.Range(0, Rate).Select(i => 0.5f * float.SinPi(i / 8f))];
        mixer.Effect(Interleave(tone, [.. tone.Select(sample => -sample)]), channels: 2).Play();
        mixer.Render(Rate / 2);
        float[] spectrum = new float[bins];
        meter.GetSpectrum(spectrum);
        Assert.That(spectrum[bins / 8], Is.EqualTo(0.5).Within(1e-3));
        Assert.That(spectrum.Where((_, bin) => Math.Abs(bin - bins / 8) > 1), Is.All.LessThan(1e-4));
    }

    [Test]
    public void It_has_fallen_to_silence_by_the_time_that_the_mixer_rests()
    {
        var mixer = new SoundMixer();
        var meter = mixer.Meter;
        mixer.Effect(Noise(1000)).Play();
        do mixer.Render(256);
        while (!mixer.Renderer.IsIdle);
        float[] spectrum = new float[4096];
        meter.GetSpectrum(spectrum);
        Assert.That((meter.GetLevels(), spectrum.Max()), Is.EqualTo((default(SoundLevels), 0f)));
    }

    [Test]
    public void A_length_that_no_transform_has_is_refused([Values(0, 16, 100, 8192)] int bins) =>
        Assert.That(() => new SoundMixer().Meter.GetSpectrum(new float[bins]), Throws.ArgumentException);
}
