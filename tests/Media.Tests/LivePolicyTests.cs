namespace Footlight.Media.Tests;

/// <summary>The pure decisions of live playback. Times are in seconds.</summary>
public class LivePolicyTests
{
    private static TimeSpan S(double seconds) => TimeSpan.FromSeconds(seconds);

    /// <summary>The arrivals of 25 packets a second, given when what was taken at a time comes.</summary>
    private static Arrivals Measure(double seconds, Func<double, double> link)
    {
        var meter = new ArrivalMeter();
        for (var i = 0; i < 25 * seconds; i++)
            meter.Add(S(link(i / 25.0)), S(i / 25.0));
        return meter.Read()!.Value;
    }

    [TestCase(0.05, false, 0, 1)]
    [TestCase(0.05, false, 0.02, 1.02)]
    [TestCase(0.05, false, 0.2, 1.08)]
    [TestCase(0.5, false, -0.2, 0.95)]
    [TestCase(0.05, true, 0.002, 1.001)]
    [TestCase(0.05, true, 0.09, 1.005)]
    [TestCase(0.05, true, 0.11, 1.08)]
    [TestCase(0.3, true, -0.2, 0.995)]
    [TestCase(0.6, true, -0.2, 0.95)]
    [TestCase(10, true, 2, 1.005)]
    public void Sound_is_stretched_only_when_there_is_enough_in_hand(
        double target,
        bool hasSound,
        double excess,
        double speed
    ) => Assert.That(new LivePolicy(S(target), hasSound).SpeedFor(S(excess)), Is.EqualTo(speed).Within(1e-9));

    [TestCase(0.05, 0.29, false, ExpectedResult = false)]
    [TestCase(0.05, 0.31, false, ExpectedResult = true)]
    [TestCase(0.05, 0.05, true, ExpectedResult = true)]
    [TestCase(5, 4, false, ExpectedResult = false)]
    [TestCase(5, 1, true, ExpectedResult = false)]
    public bool A_large_backlog_is_skipped(double target, double excess, bool isStarting) =>
        new LivePolicy(S(target), HasSound: true).ShouldSkip(S(excess), isStarting);

    [TestCase(1, -0.01, true, ExpectedResult = true)]
    [TestCase(1, 0, true, ExpectedResult = false)]
    [TestCase(1, -0.4, false, ExpectedResult = false)]
    [TestCase(1, -0.6, false, ExpectedResult = true)]
    [TestCase(4, -1.9, false, ExpectedResult = false)]
    public bool Playing_waits_when_far_too_little_is_buffered(double target, double excess, bool isWaiting) =>
        new LivePolicy(S(target), HasSound: true).ShouldWait(S(excess), isWaiting);

    [TestCase(null, 0, ExpectedResult = 0.2)]
    [TestCase(0.1, 0, ExpectedResult = 0.1)]
    [TestCase(0, 0, ExpectedResult = 0.03)]
    [TestCase(1, 0, ExpectedResult = 1)]
    [TestCase(null, 2, ExpectedResult = 2)]
    [TestCase(1, 2, ExpectedResult = 2)]
    public double The_apps_target_replaces_the_jitter_and_BufferingTime_is_a_floor(double? asked, double buffering) =>
        LivePolicy.ChooseTarget(asked is null ? null : S(asked.Value), S(0.03), S(0.2), S(buffering)).TotalSeconds;

    [TestCase(0.9, 0.04, ExpectedResult = false)]
    [TestCase(1.1, 0.04, ExpectedResult = true)]
    [TestCase(5, 2, ExpectedResult = false)]
    public bool A_slow_camera_has_not_stalled(double silence, double interval) =>
        LivePolicy.HasStalled(S(silence), S(interval));

    [TestCase("a steady link", 0.1, 0)]
    [TestCase("a backlog at the start", 0, 0)]
    [TestCase("one hang", 0, 0)]
    [TestCase("a longer route", 1, 0)]
    [TestCase("a hang every 3 s", 0, 0.4)]
    [TestCase("hangs that are over", 0, 0)]
    public void Only_what_recurs_is_jitter(string link, double transit, double jitter)
    {
        double Hangs(double t) => Math.Max(t, Math.Floor(t / 3) * 3 + 0.4);
        var arrivals = Measure(30, t => link switch
            {
                "a steady link" => t + 0.1,
                "a backlog at the start" => Math.Max(t, 29),
                "one hang" => t is >= 24 and < 26 ? 26 : t,
                "a longer route" => t < 25 ? t : t + 1,
                "a hang every 3 s" => Hangs(t),
                _ => t < 14 ? Hangs(t) : t,
            });
        Assert.That(
            (arrivals.Transit.TotalSeconds, arrivals.Jitter.TotalSeconds),
            Is.EqualTo((transit, jitter)).Within(1e-5)
        );
    }

    [Test]
    public void A_clock_a_thousandth_off_is_held_for_an_hour([Values(0.999, 1.001)] double rate, [Values] bool hasSound)
    {
        var meter = new ArrivalMeter();
        var policy = new LivePolicy(S(0.05), hasSound);
        var played = -0.05;
        var worst = 0.0;
        for (var now = 0.0; now < 3600; now += 0.2)
        {
            meter.Add(S(now), S(now * rate));
            var excess = S(now - played) - meter.Read()!.Value.Transit - policy.Target;
            worst = Math.Max(worst, Math.Abs(now * rate - played - 0.05));
            played += 0.2 * policy.SpeedFor(excess);
        }
        Assert.That(worst, Is.LessThan(0.005));
    }
}
