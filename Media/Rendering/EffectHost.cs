using System.Runtime.InteropServices;
using NAudio.Wave;

namespace Footlight.Media;

/// <summary>Gives the count of stereo samples: 0 at the end, and while more is awaited.</summary>
internal delegate int SampleReader(Span<float> samples);

/// <summary>
/// Runs the sound through an app's sample provider. To NAudio a short read is the end, so the effect is asked for no
/// more than is at hand, and its own reads are always filled. One that fails or blocks is reported, and left out.
/// </summary>
internal sealed class EffectHost(
    SampleReader source,
    int sampleRate,
    Func<EffectThread> startThread,
    Action<Exception> failed
) : IDisposable
{
    private const int Channels = 2;

    private readonly List<float> _unread = [];
    private readonly float[] _block = new float[1024];
    private Func<ISampleProvider, ISampleProvider>? _factory;
    private Connection? _effect;
    private MediaException? _sourceFailure;
    private int _owed;

    /// <summary>Frames that the source has given, and that have not come out yet.</summary>
    public int HeldFrames => _owed / Channels;

    /// <summary>Makes the effect, unless this factory has made the present one.</summary>
    public void Use(Func<ISampleProvider, ISampleProvider>? factory)
    {
        if (factory == _factory)
            return;
        _factory = factory;
        Bypass();
        if (factory is null)
            return;
        try
        {
            _effect = new Connection(this, WaveFormat.CreateIeeeFloatWaveFormat(sampleRate, Channels), startThread());
            _effect.Make(factory);
        }
        catch (Exception e)
        {
            Bypass();
            failed(e);
        }
    }

    public void Flush()
    {
        _unread.Clear();
        _owed = 0;
    }

    /// <summary>The sound after the effect, read as the source is.</summary>
    public int Render(Span<float> output)
    {
        if (_effect is null && _owed == 0)
            return source(output);
        if (_owed == 0 && !Fetch())
            return 0;

        output = output[..Math.Min(output.Length, _owed)];
        try
        {
            var count = _effect?.Render(output) ?? ReadSource(output);
            output[count..].Clear();
        }
        catch (Exception e)
        {
            failed(e);
            Bypass();
            return Render(output);
        }
        if (_sourceFailure is { } failure)
            throw failure;

        _owed -= output.Length;
        foreach (ref var sample in output)
            sample = float.IsFinite(sample) ? sample : 0;
        // An effect that makes its own sound may never read.
        _unread.RemoveRange(0, Math.Max(0, _unread.Count - sampleRate * Channels));
        return output.Length;
    }

    public void Dispose() => _effect?.Dispose();

    private int ReadSource(Span<float> buffer)
    {
        try
        {
            while (_unread.Count < buffer.Length && Fetch()) { }
        }
        catch (MediaException e)
        {
            // It is not the effect's to catch, nor its fault.
            _sourceFailure = e;
        }
        var count = Math.Min(buffer.Length, _unread.Count);
        CollectionsMarshal.AsSpan(_unread)[..count].CopyTo(buffer);
        _unread.RemoveRange(0, count);
        buffer[count..].Clear();
        return buffer.Length;
    }

    private bool Fetch()
    {
        var count = source(_block);
        _unread.AddRange(_block.AsSpan(0, count));
        _owed += count;
        return count > 0;
    }

    private void Bypass()
    {
        _effect?.Dispose();
        _effect = null;
        // What the effect had read is gone with it.
        _unread.RemoveRange(0, Math.Max(_unread.Count % Channels, _unread.Count - _owed));
        _owed = _unread.Count;
    }

    /// <summary>
    /// One effect, and the provider that it reads. Once this is disposed, the effect reaches nothing of ours.
    /// </summary>
    private sealed class Connection(EffectHost host, WaveFormat format, EffectThread thread)
        : ISampleProvider,
            IDisposable
    {
        private readonly Lock _gate = new();
        private readonly float[] _output = new float[1024];
        private Action? _render;
        private int _count;
        private bool _isDisposed;

        public WaveFormat WaveFormat => format;

        public void Make(Func<ISampleProvider, ISampleProvider> factory) =>
            thread.Run(() =>
            {
                var effect = factory(this);
                if (effect?.WaveFormat is not { Channels: Channels } given || given.SampleRate != format.SampleRate)
                    throw new InvalidOperationException(
                        $"It must give 2 channels at {format.SampleRate} Hz, as it is given."
                    );
                _render = () => _count = effect.Read(_output.AsSpan(0, _count));
            });

        public int Render(Span<float> output)
        {
            _count = output.Length;
            thread.Run(_render!);
            _output.AsSpan(0, _count).CopyTo(output);
            return _count;
        }

        /// <summary>For the effect.</summary>
        public int Read(Span<float> buffer)
        {
            lock (_gate)
                return _isDisposed ? 0 : host.ReadSource(buffer);
        }

        public void Dispose()
        {
            lock (_gate)
                _isDisposed = true;
            thread.Dispose();
        }
    }
}
