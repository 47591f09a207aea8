namespace Footlight.Audio;

/// <summary>Decodes any part of an Ogg or MP3 file, exact to the frame.</summary>
/// <param name="packets">The file.</param>
/// <param name="decoder">Its codec.</param>
/// <param name="index">All its packets.</param>
/// <param name="leadFrames">What the encoder put before the sound.</param>
/// <param name="info">The sound, without that and without the padding after it.</param>
internal sealed class CodedReader(
    IPacketReader packets,
    IPacketDecoder decoder,
    PacketIndex index,
    long leadFrames,
    SoundInfo info
) : ISoundReader
{
    private readonly float[] _samples = new float[decoder.MostFrames * decoder.Channels];
    private readonly Downmix? _downmix = decoder.Channels > 2 ? Downmix.InVorbisOrder(decoder.Channels) : null;

    // The frames that were decoded last, counted from the first packet.
    private long _start = long.MaxValue;
    private long _end;

    public SoundInfo Info => info;

    /// <summary>Whether an exception is a codec's way of saying that its input is damaged.</summary>
    public static bool IsCodecFault(Exception error) => error is not (AudioException or OutOfMemoryException);

    public ReadOnlySpan<float> Read(long frame)
    {
        frame += leadFrames;
        if (frame < _start || frame > _end)
            Seek(frame);
        while (frame >= _end)
        {
            _start = _end;
            _end += DecodeNext();
        }
        return _samples.AsSpan((int)(frame - _start) * info.KeptChannels, (int)(_end - frame) * info.KeptChannels);
    }

    private void Seek(long frame)
    {
        var point = index.Before(frame);
        packets.Position = point.Position;
        decoder.Reset();
        _start = point.EndFrame - DecodeNext();
        _end = point.EndFrame;
    }

    private int DecodeNext()
    {
        if (!packets.TryRead(out var packet))
            throw new IOException("It has changed since it was opened.");
        try
        {
            int frames = decoder.Decode(packet, _samples);
            _downmix?.Apply(_samples.AsSpan(0, frames * decoder.Channels));
            return frames;
        }
        catch (Exception error) when (IsCodecFault(error))
        {
            throw AudioException.Damaged(
                decoder.Name,
                $"its sound cannot be decoded at {_end / info.SampleRate} s",
                error
            );
        }
    }
}
