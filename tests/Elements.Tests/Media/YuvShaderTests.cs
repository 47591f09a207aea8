using Footlight.Media;
using SkiaSharp;

namespace Footlight.Elements.Tests;

public class YuvShaderTests
{
    [TestCase("yuv420p", "")]
    [TestCase("yuv420p", "colorspace=bt709")]
    [TestCase("yuv420p", "colorspace=bt709:range=pc")]
    [TestCase("yuv422p", "colorspace=smpte170m")]
    [TestCase("yuv444p", "colorspace=bt709")]
    [TestCase("nv12", "colorspace=bt709")]
    [TestCase("yuv420p10le", "colorspace=bt709")]
    [TestCase("p010le", "colorspace=bt709")]
    [TestCase("yuv444p10le", "colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084")]
    [TestCase("p010le", "colorspace=bt2020nc:color_primaries=bt2020:color_trc=arib-std-b67")]
    public void The_shader_gives_the_pixels_that_swscale_gives(string format, string tags)
    {
        // Gentle ramps, so that how chroma is interpolated does not matter.
        var ramps = Clips.Make(
            "ramps.mkv",
            $"-f lavfi -i color=s=98x66:d=0.04,format=yuv444p,geq=lum='40+X*1.6':cb='100+Y*0.8':cr='150-X*0.3-Y*0.2' -c:v ffv1"
        );
        using var frame = Reformat(ramps, format, tags);
        using var bitmap = new SKBitmap(98, 66, SKColorType.Bgra8888, SKAlphaType.Premul);
        using (var canvas = new SKCanvas(bitmap))
        using (var paint = new SKPaint())
        {
            canvas.Scale(98, 66);
            Assert.That(YuvShader.TryDraw(canvas, gpu: null, frame, new PlaneImages(), paint));
        }
        var errors = bitmap.Bytes.Zip(frame.ToBgra(), (a, b) => Math.Abs(a - b)).Order().ToList();
        // Where a wide-gamut colour leaves the screen's range, the steep foot of the gamma curve magnifies a code's
        // difference.
        Assert.That(errors[frame.Pixels.Color.Curve is null ? ^1 : ^(errors.Count / 50)], Is.LessThanOrEqualTo(3));
        Assert.That(errors.Average(), Is.LessThan(0.8));
    }

    [Test]
    public void Fine_stripes_shrink_to_an_even_grey([Values(190, 97, 41)] int width)
    {
        var stripes = "-f lavfi -i color=s=640x16:d=0.04,format=yuv420p,geq=lum='16+219*lt(mod(X,4),2)':cb=128:cr=128";
        using var frame = MediaFile.GetFrame(Clips.Make("stripes.mkv", $"{stripes} -c:v ffv1"), TimeSpan.Zero);
        using var bitmap = new SKBitmap(width, 16, SKColorType.Bgra8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint();
        canvas.Scale(width, 16);
        Assert.That(YuvShader.TryDraw(canvas, gpu: null, frame, new PlaneImages(), paint));
        var row = Enumerable.Range(1, width - 2).Select(x => (int)bitmap.GetPixel(x, 8).Green);
        Assert.That(row, Has.All.InRange(88, 168));
    }

    // No container holds every format with its tags, so a frame's planes and tags are set by hand.
    private static VideoFrame Reformat(string clip, string format, string tags)
    {
        var raw = Tool.Run("ffmpeg", "-v", "error", "-i", clip, "-pix_fmt", format, "-f", "rawvideo", "-").Bytes;
        var isDeep = format.Contains("10");
        var isInterleaved = format[0] != 'y';
        using var template = MediaFile.GetFrame(
            Clips.Make("room.mkv", "-f lavfi -i color=s=256x128:d=0.04 -pix_fmt yuv444p16le -c:v ffv1"),
            TimeSpan.Zero
        );
        var frame = template.Pixels.Clone();
        Field.FrameWidth.In<int>(frame.Handle) = 98;
        Field.FrameHeight.In<int>(frame.Handle) = 66;
        Field.FrameFormat.In<int>(frame.Handle) = LibAv.av_get_pix_fmt(format);
        Field.FrameRange.In<int>(frame.Handle) = tags.Contains("=pc") ? AvConstant.RangeFull : 1;
        Field.FrameSpace.In<int>(frame.Handle) = tags switch
        {
            "" => 2,
            _ when tags.Contains("bt709") => AvConstant.SpaceBt709,
            _ when tags.Contains("bt2020") => AvConstant.SpaceBt2020,
            _ => AvConstant.SpaceSmpte170,
        };
        Field.FrameTransfer.In<int>(frame.Handle) = tags switch
        {
            _ when tags.Contains("2084") => AvConstant.TransferPq,
            _ when tags.Contains("b67") => AvConstant.TransferHlg,
            _ => 2,
        };

        var offset = 0;
        for (var plane = 0; plane < (isInterleaved ? 2 : 3); plane++)
        {
            var width = (plane == 0 || isInterleaved || format.Contains("444") ? 98 : 49) * (isDeep ? 2 : 1);
            for (
                var y = 0;
                y < (plane == 0 || format.Contains("444") || format.Contains("422") ? 66 : 33);
                y++, offset += width
            )
                System.Runtime.InteropServices.Marshal.Copy(
                    raw,
                    offset,
                    frame.Plane(plane).Address + y * frame.Plane(plane).Stride,
                    width
                );
        }
        return new VideoFrame(frame, default, default, Orientation.Upright, null);
    }
}
