namespace Footlight.Audio;

/// <summary>
/// One recording, from its start to its stop. A router's thread adds to it, and any thread takes from it.
/// </summary>
/// <param name="device">Null for the system's default.</param>
/// <param name="changed">Called on the router's thread when there is more, and when the device is lost.</param>
internal sealed class Capture(AudioDevice? device, Action changed)
{
    public const int SampleRate = 48000;
    private const int KeptSeconds = 4;

    private readonly Lock _gate = new();
    private readonly byte[] _ring = new byte[KeptSeconds * SampleRate * sizeof(short)];
    private long _read;
    private long _written;
    private volatile bool _isStopped;
    private volatile bool _isLost;

    public AudioDevice? Device => device;

    public bool IsStopped => _isStopped;

    /// <summary>Whether its device would not open, or has gone.</summary>
    public bool IsLost => _isLost;

    /// <summary>All that has been recorded, whether or not it was taken.</summary>
    public long RecordedBytes => Volatile.Read(ref _written);

    public void Stop() => _isStopped = true;

    public void Lose()
    {
        _isLost = true;
        changed();
    }

    /// <summary>When nobody takes them, the oldest samples give way.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            if (_isStopped)
                return;
            foreach (byte value in bytes)
                _ring[_written++ % _ring.Length] = value;
            _read = Math.Max(_read, _written - _ring.Length);
        }
        changed();
    }

    /// <summary>Takes whole samples, and returns their size in bytes.</summary>
    public int Read(Span<byte> bytes)
    {
        lock (_gate)
        {
            int count = (int)Math.Min(bytes.Length, _written - _read) & ~1;
            foreach (ref byte value in bytes[..count])
                value = _ring[_read++ % _ring.Length];
            return count;
        }
    }
}
