namespace Footlight.Audio.Tests;

public class RoutedSinkTests
{
    [Test]
    public void The_next_device_gets_the_samples_that_the_last_had_not_played()
    {
        ListSink first = new(), next = new();
        using var sink = new RoutedSink(first) { Gain = 0.5f, IsPaused = false };
        float[] written = [.. Enumerable.Range(0, 50_000).Select(i => (float)i)];
        foreach (var block in written.Chunk(1024))
            sink.Write(block);
        first.Samples.RemoveRange(0, 40_000);

        sink.SwitchTo(next);
        Assert.That(next.Samples, Is.EqualTo(written[40_000..]));
        Assert.That((next.Gain, next.IsPaused), Is.EqualTo((0.5f, false)));
    }

    private sealed class ListSink : IAudioSink
    {
        public List<float> Samples { get; } = [];

        public int SampleRate => Signal.Rate;

        public int QueuedFrames => Samples.Count / 2;

        public int PeriodFrames => Sdl.ShortPeriodFrames;

        public int DelayFrames => PeriodFrames;

        public bool IsPaused { get; set; } = true;

        public float Gain { get; set; } = 1;

        public void Write(ReadOnlySpan<float> samples) => Samples.AddRange(samples);

        public void Flush() => Samples.Clear();

        public void Dispose() => Flush();
    }
}
