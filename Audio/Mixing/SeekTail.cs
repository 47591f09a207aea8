using System.Numerics;

namespace Footlight.Audio;

/// <summary>The place that a voice has left by a seek, which fades out while the new one fades in.</summary>
internal sealed class SeekTail
{
    private ClipSource _source = new();
    private VoiceCursor _cursor;
    private VoiceCursor _ahead;
    private int _framesLeft;

    public bool IsSounding => _framesLeft > 0;

    /// <summary>Takes over a voice's source and cursor, and returns a source to use instead.</summary>
    public ClipSource TakeOver(ClipSource source, in VoiceCursor cursor, int rampFrames)
    {
        var spare = _source;
        _source = source;
        _cursor = cursor;
        _cursor.RampTo(cursor.Target with { State = SoundState.Stopped, Gains = Vector4.Zero }, rampFrames);
        _framesLeft = _cursor.FadeFrames;
        return spare;
    }

    public void Rewind() => _ahead = _cursor;

    public int MixAhead(VoiceScratch scratch, Span<float> left, Span<float> right) =>
        _ahead.Mix(_source, scratch, left, right);

    public void Advance(int frames)
    {
        _cursor.Skip(frames);
        _framesLeft -= Math.Min(frames, _framesLeft);
    }

    public void Unload()
    {
        _framesLeft = 0;
        _source.Load(SoundClip.Empty);
    }
}
