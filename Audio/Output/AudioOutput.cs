namespace Footlight.Audio;

/// <summary>The one way to the sound devices, for players and effects alike. Its threads start on first use.</summary>
/// <remarks>
/// SDL opens each device once, at one period. Effects need a short one. A Linux sound server runs dry on that when the
/// machine is busy, so there players get a long one through a second instance of SDL, and neither disturbs the other.
/// Elsewhere the system reads the device on a real-time thread, and one instance serves both.
/// </remarks>
internal static class AudioOutput
{
    private static readonly Lazy<DeviceThread> Effects = new(() =>
        new DeviceThread("Footlight devices", SdlLibrary.TryLoad)
    );

    private static readonly Lazy<DeviceThread> Players = OperatingSystem.IsLinux()
        ? new(() => new DeviceThread("Footlight player devices", () => SdlLibrary.TryLoad()?.TryLoadCopy(), Effects))
        : Effects;

    // Periods of 2,048 and 512 frames.
    private static readonly TimeSpan PlayerLatency = TimeSpan.FromMilliseconds(OperatingSystem.IsLinux() ? 64 : 16);

    /// <summary>Waits for up to a second.</summary>
    public static IReadOnlyList<AudioDevice> GetDevices() => Effects.Value.GetDevices();

    /// <summary>Waits for up to a second.</summary>
    public static IReadOnlyList<AudioDevice> GetRecordingDevices() => Effects.Value.GetDevices(recording: true);

    /// <summary>Waits for up to a second to learn whether the device opens.</summary>
    public static void Record(Capture capture)
    {
        Effects.Value.Add(capture);
        Effects.Value.TryAwaitStep();
    }

    /// <summary>
    /// Opens a paused sink that queues up to a second, on a device or the default one. With none it drains in real
    /// time.
    /// </summary>
    public static RoutedSink OpenPlayerSink(AudioDevice? device)
    {
        var options = new SinkOptions { Device = device, DesiredLatency = PlayerLatency };
        var sink = new RoutedSink(SinkOptions.ReferenceRate, TimeSpan.FromSeconds(1), options, TimeProvider.System);
        Players.Value.Add(sink);
        return sink;
    }

    /// <summary>
    /// As <see cref="OpenPlayerSink"/>, with a short period, and room for the longest queue and a reserve.
    /// </summary>
    public static RoutedSink OpenEffectSink(AudioDevice? device, int sampleRate)
    {
        var sink = new RoutedSink(
            sampleRate,
            TimeSpan.FromSeconds(2.5),
            new SinkOptions { Device = device },
            TimeProvider.System
        );
        Effects.Value.Add(sink);
        return sink;
    }

    /// <summary>Chooses another device for a sink, without waiting for the move.</summary>
    public static void Move(RoutedSink sink, AudioDevice? device) =>
        sink.Change(options => options with { Device = device });

    /// <summary>Whether a sink for effects has a device that works, or could have. Waits for up to a second.</summary>
    public static bool HasDevice(RoutedSink sink)
    {
        if (sink.IsDisposed)
            return false;
        if (!sink.Status.IsAttached)
        {
            if (!sink.NeedsDevice && !sink.HasFailed)
                return GetDevices().Count > 0;
            // A device that is listed may still not open, so only trying tells.
            bool isBeingRetried = sink.HasFailed && sink.NeedsDevice;
            if (isBeingRetried)
                return false;
            sink.Claim();
            Effects.Value.TryAwaitStep();
        }
        return sink.Status is { IsAttached: true, StalledFor: null };
    }
}
