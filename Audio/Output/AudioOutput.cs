using System.Collections.Concurrent;

namespace Footlight.Audio;

/// <summary>The one owner of the sound devices, for players and effects alike. Its calls wait on the device thread, which starts on first use.</summary>
internal static class AudioOutput
{
    private const int TendIntervalMilliseconds = 100;
    private static readonly BlockingCollection<Action<DeviceRouter>> Requests = Start();

    public static IReadOnlyList<AudioDevice> GetDevices() => Ask(router => router.GetDevices());

    /// <summary>Opens a paused sink on a device, or on the default one. Until there is a device it drains silently, in real time.</summary>
    public static RoutedSink OpenPlayerSink(AudioDevice? device) => Ask(router => router.Open(device, sampleRate: null, isLowLatency: false));

    /// <summary>As <see cref="OpenPlayerSink"/>, with the shortest period, which every other sink then shares.</summary>
    public static RoutedSink OpenEffectSink(AudioDevice? device, int? sampleRate) => Ask(router => router.Open(device, sampleRate, isLowLatency: true));

    /// <summary>Chooses another device for a sink, without waiting for the move.</summary>
    public static void Move(RoutedSink sink, AudioDevice? device)
    {
        sink.Chosen = device;
        Requests.Add(router => router.Reconnect());
    }

    private static T Ask<T>(Func<DeviceRouter, T> question)
    {
        var answer = new TaskCompletionSource<T>();
        Requests.Add(router => answer.SetResult(question(router)));
        return answer.Task.Result;
    }

    private static BlockingCollection<Action<DeviceRouter>> Start()
    {
        BlockingCollection<Action<DeviceRouter>> requests = [];
        new Thread(() => Serve(requests)) { Name = "Footlight devices", IsBackground = true }.Start();
        return requests;
    }

    private static void Serve(BlockingCollection<Action<DeviceRouter>> requests)
    {
        var router = new DeviceRouter();
        while (true)
        {
            if (requests.TryTake(out var request, router.IsIdle ? Timeout.Infinite : TendIntervalMilliseconds))
                request(router);
            router.Tend();
        }
    }
}
