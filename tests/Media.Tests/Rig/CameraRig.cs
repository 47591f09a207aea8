using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace Footlight.Media.Tests;

/// <summary>A player on fake time, and a camera that sends it 25 numbered frames a second and a tone.</summary>
internal sealed class CameraRig : MediaStreamSource, IDisposable
{
    private readonly Channel<MediaStreamSample> _arrived = Channel.CreateUnbounded<MediaStreamSample>();
    private readonly bool _hasSound;
    private int _sent;
    private int _asked;
    private int _frames;

    public CameraRig(bool hasSound, Action<MediaPlayer>? configure = null)
    {
        _hasSound = hasSound;
        configure?.Invoke(Rig.Player);
        Rig.Player.SetSource(new MediaSource(this));
    }

    public PlayerRig Rig { get; } = new() { ReadsMayHang = true };

    /// <summary>Seconds since the camera began.</summary>
    public double Now => (Rig.Time.GetUtcNow() - Rig.Time.Start).TotalSeconds;

    /// <summary>How fast the camera's clock runs.</summary>
    public double ClockRate { get; init; } = 1;

    /// <summary>When what was taken at a time arrives.</summary>
    public Func<double, double> Link { get; set; } = taken => taken;

    public bool IsMicrophoneOn { get; set; } = true;

    /// <summary>Added to the timestamps of the sound.</summary>
    public TimeSpan SoundShift { get; set; }

    /// <summary>Seconds from the camera's taking of the present position to now.</summary>
    public double Delay => Now - Rig.Seconds / ClockRate;

    /// <summary>Returns the numbers of the frames that showed.</summary>
    public List<int> Run(double seconds, int stepMilliseconds = 20)
    {
        HashSet<int> seen = [];
        for (var i = 0; i < Math.Round(seconds * 1000 / stepMilliseconds); i++)
        {
            while (Link(_frames / 25.0 / ClockRate) <= Now + 1e-6)
                SendFrame();
            Rig.Await(() => Volatile.Read(ref _asked) > _sent || Rig.Failure is not null);
            Rig.Step(stepMilliseconds);
            if (Rig.Player.Presenter?.Current is { } frame)
                seen.Add((int)Math.Round(frame.Position.TotalSeconds * 25));
        }
        return [.. seen];
    }

    public override ValueTask<MediaStreamDescription> OpenAsync(CancellationToken cancellationToken)
    {
        MediaStreamFormat[] tracks = [ScriptedSource.Pictures, ScriptedSource.Sound];
        return new(new MediaStreamDescription(tracks[..(_hasSound ? 2 : 1)]) { IsLive = true });
    }

    public override async ValueTask<MediaStreamSample?> GetSampleAsync(CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _asked);
        return await _arrived.Reader.ReadAsync(cancellationToken);
    }

    public void Dispose() => Rig.Dispose();

    private void SendFrame()
    {
        const int FramesEach = RecordingSink.Rate / 25;
        var time = TimeSpan.FromMilliseconds(40 * _frames);
        Send(new(ScriptedSource.Pictures, time, new byte[16 * 2 * 4]));
        if (_hasSound && IsMicrophoneOn)
        {
            // Each frame holds 20 whole cycles.
            var tone = Enumerable.Range(0, 2 * FramesEach).Select(i => 0.5f * MathF.Sin(i / 2 * MathF.Tau / 96));
            Send(
                new(ScriptedSource.Sound, time + SoundShift, MemoryMarshal.AsBytes(tone.ToArray().AsSpan()).ToArray())
            );
        }
        _frames++;
    }

    private void Send(MediaStreamSample sample)
    {
        _sent++;
        _arrived.Writer.TryWrite(sample);
    }
}
