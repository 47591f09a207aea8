namespace Footlight.Media;

/// <summary>Scales frames and converts them to RGB in one pass, through swscale. The frames' format may change.</summary>
internal sealed unsafe class Scaler(bool isAccurate) : IDisposable
{
    private nint _context;
    private (int Width, int Height, int Format, ColorEncoding Color, int ToWidth, int ToHeight, string ToFormat) _setup;

    /// <summary>Writes the frame into the planes of the named pixel format.</summary>
    public void Scale(Frame frame, ColorEncoding color, string format, params ReadOnlySpan<PixelBuffer> planes)
    {
        var setup = (frame.Width, frame.Height, frame.Format, color, planes[0].Width, planes[0].Height, format);
        if (_context == 0 || setup != _setup)
        {
            _setup = setup;
            Configure(frame);
        }

        var addresses = stackalloc nint[4];
        var strides = stackalloc int[4];
        for (var i = 0; i < planes.Length; i++)
            (addresses[i], strides[i]) = (planes[i].Address, planes[i].Stride);
        _ = LibAv.sws_scale(_context, Field.FramePlanes.AddressIn(frame.Handle), Field.FrameStrides.AddressIn(frame.Handle), 0, frame.Height, addresses, strides);
        GC.KeepAlive(frame);
    }

    public void Dispose()
    {
        LibAv.sws_freeContext(_context);
        _context = 0;
    }

    private void Configure(Frame frame)
    {
        Dispose();
        var flags = isAccurate ? AvConstant.ScaleBicubic | AvConstant.ScaleAccurate | AvConstant.ScaleFullChroma : AvConstant.ScaleBilinear;
        // The quick arithmetic rounds each tap, which tints a picture that is shrunk a lot.
        if (_setup.Height > 4 * _setup.ToHeight)
            flags |= AvConstant.ScaleAccurate;
        _context = LibAv.sws_getContext(_setup.Width, _setup.Height, _setup.Format, _setup.ToWidth, _setup.ToHeight, LibAv.av_get_pix_fmt(_setup.ToFormat), flags, 0, 0, 0);
        if (_context == 0)
            throw new MediaException(MediaFailureReason.DecodingFailed, $"FFmpeg cannot convert a {frame.Width}x{frame.Height} {frame.PixelFormatName} picture to {_setup.ToWidth}x{_setup.ToHeight} RGB.");

        var coefficients = LibAv.sws_getCoefficients(_setup.Color.Matrix switch
        {
            ColorMatrix.Bt709 => AvConstant.SpaceBt709,
            ColorMatrix.Bt2020 => AvConstant.SpaceBt2020,
            _ => AvConstant.SpaceBt470,
        });
        const int One = 1 << 16;
        _ = LibAv.sws_setColorspaceDetails(_context, coefficients, _setup.Color.IsFullRange ? 1 : 0, coefficients, 1, 0, One, One);
    }
}
