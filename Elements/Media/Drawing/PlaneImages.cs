using Footlight.Media;
using SkiaSharp;

namespace Footlight.Elements;

/// <summary>
/// The planes of the last frame that was drawn, as images over the frame's own memory. For any thread.
/// </summary>
/// <remarks>
/// Skia keeps the texture that it has made of an image for as long as the image lives, and then uses it for another.
/// So a frame is uploaded once, however often and wherever it is drawn, and no thread but Skia's touches the GPU. The
/// memory is read only while the caller holds the frame.
/// </remarks>
internal sealed class PlaneImages
{
    private readonly SKImage?[] _images = new SKImage?[3];
    private long _frameId;

    public SKShader? ShaderOf(VideoFrame frame, int plane, SKImageInfo info)
    {
        lock (_images)
        {
            if (frame.Id != _frameId)
                Clear();
            _frameId = frame.Id;
            var (address, stride) = frame.Pixels.Plane(plane);
            var image = _images[plane] ??= stride > 0 ? SKImage.FromPixels(info, address, stride) : null;
            var sampling = new SKSamplingOptions(SKFilterMode.Linear);
            return image?.ToRawShader(SKShaderTileMode.Clamp, SKShaderTileMode.Clamp, sampling);
        }
    }

    public void Clear()
    {
        lock (_images)
        {
            Array.ForEach(_images, image => image?.Dispose());
            Array.Clear(_images);
        }
    }
}
