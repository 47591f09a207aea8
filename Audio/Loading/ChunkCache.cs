namespace Footlight.Audio;

/// <summary>
/// The decoded parts of a streamed file. A chunk never changes, so render threads read them without a lock, while other
/// threads load and drop them.
/// </summary>
internal sealed class ChunkCache(ISoundReader reader, Stream file, string path)
{
    // One channel of a chunk stays off the large object heap.
    public const int ChunkFrames = 16384;

    // A chunk outlives its use by so many sweeps, for a voice that has just left it or is about to start there.
    private const int SpareSweeps = 8;

    private readonly Lock _gate = new();
    private readonly SoundClip?[] _chunks = new SoundClip?[reader.Info.Frames / ChunkFrames + 1];

    // For each chunk that is loaded, the sweep in which it was last asked for.
    private readonly Dictionary<int, long> _lastWanted = [];
    private readonly Lock _readerGate = new();
    private volatile AudioException? _error;
    private long _sweep;
    private bool _isClosed;

    /// <summary>Why nothing more will be loaded, or null.</summary>
    public AudioException? Error => _error;

    public ReadOnlySpan<float> From(int channel, int frame) =>
        Volatile.Read(ref _chunks[frame / ChunkFrames]) is { } chunk ? chunk.From(channel, frame % ChunkFrames) : [];

    /// <summary>The first frame of a range that is not loaded, if any.</summary>
    public int? FirstMissing(int from, int to)
    {
        for (long frame = from; frame < to; frame += ChunkFrames - frame % ChunkFrames)
        {
            if (Volatile.Read(ref _chunks[frame / ChunkFrames]) is null)
                return (int)frame;
        }
        return null;
    }

    /// <summary>Loads what is missing of a range, and returns whether anything was.</summary>
    public bool Load(long from, long to)
    {
        bool wasMissing = false;
        to = Math.Min(to, reader.Info.Frames);
        for (int index = (int)(Math.Max(0, from) / ChunkFrames); (long)index * ChunkFrames < to; index++)
        {
            lock (_gate)
                _lastWanted[index] = _sweep;
            if (Volatile.Read(ref _chunks[index]) is null)
                wasMissing |= TryDecode(index);
        }
        return wasMissing;
    }

    /// <summary>Drops what has not been asked for lately. The first chunk stays, so that a start never waits.</summary>
    public void DropUnused()
    {
        lock (_gate)
        {
            _sweep++;
            foreach (var (index, sweep) in _lastWanted)
            {
                if (index == 0 || _sweep - sweep <= SpareSweeps)
                    continue;
                Volatile.Write(ref _chunks[index], null);
                _lastWanted.Remove(index);
            }
        }
    }

    public void Close()
    {
        lock (_readerGate)
        {
            _isClosed = true;
            file.Dispose();
        }
    }

    private bool TryDecode(int index)
    {
        lock (_readerGate)
        {
            if (_isClosed || _error is not null || _chunks[index] is not null)
                return false;
            try
            {
                long start = (long)index * ChunkFrames;
                long end = Math.Min(start + ChunkFrames, reader.Info.Frames);
                Volatile.Write(ref _chunks[index], SoundLoader.Decode(reader, start, end).Build());
            }
            catch (Exception error) when (error is AudioException or IOException or UnauthorizedAccessException)
            {
                _error = AudioException.About(path, error);
            }
            return true;
        }
    }
}
