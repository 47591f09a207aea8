namespace Footlight.Media;

/// <summary>Converts frames to BGRA of one size, as they are stored: not yet turned or mirrored. For one thread at a time.</summary>
internal sealed class FrameConverter(int width, int height, bool isAccurate) : IDisposable
{
    private readonly Scaler _scaler = new(isAccurate);
    private PixelBuffer[] _deepPlanes = [];
    private ToneMapper? _toneMapper;
    private long _serial;

    public PixelBuffer Pixels { get; } = new(width, height, 4);

    public void Convert(VideoFrame frame)
    {
        if (frame.Serial != _serial)
            Convert(frame, Pixels);
        _serial = frame.Serial;
    }

    /// <summary>Converts into other memory of the same size.</summary>
    public void Convert(VideoFrame frame, PixelBuffer target)
    {
        var color = frame.Pixels.Color;
        if (color.Curve is not { } curve)
        {
            _scaler.Scale(frame.Pixels, color, "bgra", target);
        }
        else
        {
            if (_deepPlanes.Length == 0)
                _deepPlanes = [new(width, height, 2), new(width, height, 2), new(width, height, 2)];
            if (_toneMapper?.Curve != curve)
                _toneMapper = new ToneMapper(curve);
            _scaler.Scale(frame.Pixels, color, "gbrp10le", _deepPlanes);
            _toneMapper.Map(red: _deepPlanes[2], green: _deepPlanes[0], blue: _deepPlanes[1], target);
        }
    }

    public void Dispose()
    {
        _scaler.Dispose();
        Pixels.Dispose();
        Array.ForEach(_deepPlanes, plane => plane.Dispose());
    }
}
