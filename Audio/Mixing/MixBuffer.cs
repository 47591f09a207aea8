namespace Footlight.Audio;

/// <summary>The mix from the next frame on, as far as it has been made, before the limiter.</summary>
internal sealed class MixBuffer(int capacity)
{
    // Twice the capacity, so that the frames are seldom moved back to the front.
    private readonly float[] _left = new float[2 * capacity];
    private readonly float[] _right = new float[2 * capacity];
    private int _start;

    public int Count { get; private set; }

    public Span<float> Left => _left.AsSpan(_start, Count);

    public Span<float> Right => _right.AsSpan(_start, Count);

    /// <summary>Adds silent frames to the end, for voices to be added to.</summary>
    public void Extend(int frames)
    {
        if (_start + Count + frames > _left.Length)
        {
            Left.CopyTo(_left);
            Right.CopyTo(_right);
            _start = 0;
        }
        Count += frames;
        Left[^frames..].Clear();
        Right[^frames..].Clear();
    }

    public void Consume(int frames)
    {
        _start += frames;
        Count -= frames;
    }

    public void Truncate(int frames) => Count = frames;
}
