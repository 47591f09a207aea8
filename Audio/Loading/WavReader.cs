using NAudio.Wave;

namespace Footlight.Audio;

/// <summary>Reads a WAV file. NAudio's own reader refuses too many ordinary files, and decodes no ADPCM.</summary>
internal sealed class WavReader : ISoundReader
{
    private const int PieceBytes = 1 << 15;

    private readonly Stream _stream;
    private readonly IWavDecoder _decoder;
    private readonly (long Start, long Length) _data;
    private readonly Downmix? _downmix;
    private readonly byte[] _piece;
    private readonly float[] _samples;
    private bool _knowsPadding;

    /// <param name="stream">It can seek, and stands after the header.</param>
    /// <param name="header">The file's first bytes.</param>
    public WavReader(Stream stream, ReadOnlySpan<byte> header)
    {
        if (header.Length < WavChunks.FileHeaderBytes)
            throw Damaged("it is cut off inside its header");
        var chunks = new WavChunks(stream, isBigEndian: header.StartsWith("RIFX"u8));
        var format = new WavFormat(chunks.Format ?? throw Damaged("it has no format chunk"));
        _stream = stream;
        _decoder = CreateDecoder(format);
        _data = chunks.Data ?? throw Damaged("it is cut off before its data chunk, or has none");
        long frames = CountFrames(_decoder, _data.Length, chunks.StatedFrames);
        Info = new SoundInfo(format.SampleRate, format.Channels, frames, chunks.Loop);
        _downmix = format.Channels > 2 ? new Downmix(format.Channels, format.Speakers) : null;
        _piece = new byte[Math.Min(_data.Length, Math.Max(1, PieceBytes / _decoder.BlockBytes) * _decoder.BlockBytes)];
        _samples = new float[_decoder.CountFrames(_piece.Length) * format.Channels];
    }

    public SoundInfo Info { get; }

    public static bool Recognises(ReadOnlySpan<byte> header)
    {
        bool isRiff =
            header.StartsWith("RIFF"u8)
            || header.StartsWith("RIFX"u8)
            || header.StartsWith("RF64"u8)
            || header.StartsWith("BW64"u8);
        return isRiff && (header.Length < WavChunks.FileHeaderBytes || header.EndsWith("WAVE"u8));
    }

    public static AudioException Damaged(string cause) => AudioException.Damaged("WAV", cause);

    public ReadOnlySpan<float> Read(long frame)
    {
        // It takes a pass over the data, so it waits until the size has been accepted.
        if (!_knowsPadding && _decoder is PcmDecoder { HasPaddedSlots: true } pcm)
            pcm.IsPaddedAtTop =
                Pieces().All(piece => PcmDecoder.CouldBePaddedAtTop(piece))
                && !Pieces().All(piece => PcmDecoder.CouldBePaddedAtBottom(piece));
        _knowsPadding = true;

        var (block, skipped) = Math.DivRem(frame, _decoder.CountFrames(_decoder.BlockBytes));
        var piece = ReadPiece(block * _decoder.BlockBytes);
        var samples = _samples.AsSpan(0, (int)_decoder.CountFrames(piece.Count) * Info.Channels);
        _decoder.Decode(piece, samples);
        samples = samples[((int)skipped * Info.Channels)..];
        return _downmix is null ? samples : _downmix.Apply(samples);
    }

    private static IWavDecoder CreateDecoder(WavFormat format) =>
        format.Encoding switch
        {
            WaveFormatEncoding.Pcm
            or WaveFormatEncoding.IeeeFloat
            or WaveFormatEncoding.ALaw
            or WaveFormatEncoding.MuLaw => new PcmDecoder(format),
            WaveFormatEncoding.ImaAdpcm => new ImaAdpcmDecoder(format),
            WaveFormatEncoding.Adpcm => new MsAdpcmDecoder(format),
            WaveFormatEncoding.MpegLayer3 => throw AudioException.Unsupported(
                "The WAV file holds MP3, which is not supported."
            ),
            var other => throw AudioException.Unsupported(
                $"The WAV file's encoding, {(Enum.IsDefined(other) ? $"{other} " : "")}0x{(int)other:X4}, "
                    + "is not supported."
            ),
        };

    // A fact chunk is often wrong, so it is believed only about the padding of the last block.
    private static long CountFrames(IWavDecoder decoder, long bytes, long stated)
    {
        long present = decoder.CountFrames(bytes);
        long beforeLastBlock = decoder.CountFrames((bytes - 1) / decoder.BlockBytes * decoder.BlockBytes);
        return stated > beforeLastBlock && stated < present ? stated : present;
    }

    private IEnumerable<ArraySegment<byte>> Pieces()
    {
        for (long offset = 0; offset < _data.Length; offset += _piece.Length)
            yield return ReadPiece(offset);
    }

    /// <summary>Whole blocks, or the rest of the data, in one reused array.</summary>
    private ArraySegment<byte> ReadPiece(long offset)
    {
        var piece = new ArraySegment<byte>(_piece, 0, (int)Math.Min(_data.Length - offset, _piece.Length));
        _stream.Position = _data.Start + offset;
        _stream.ReadExactly(piece);
        return piece;
    }
}
