using System.Reflection;
using NLayer;

namespace Footlight.Audio;

/// <summary>
/// NLayer's table of which window each line of a short block belongs to stops before the highest band. That band then
/// takes the first window's gain, and a drum hit comes with a loud burst above 15 kHz. This fills in the rest.
/// </summary>
internal static class NLayerRepair
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;
    private const int Windows = 3;
    private const int LinesInWindow = 192;

    /// <summary>A release of NLayer that is built otherwise is left as it is.</summary>
    public static MpegFrameDecoder CreateDecoder(int sampleRate)
    {
        var decoder = new MpegFrameDecoder();
        var type = Type.GetType("NLayer.Decoder.LayerIIIDecoder, NLayer");
        object? layer = type?.GetConstructor(Private | BindingFlags.Public, [])?.Invoke(null);
        if (layer is null || type?.GetField("_cbwLookupS", Private)?.GetValue(layer) is not byte[] windows)
            return decoder;
        int start = HighestBandStart(sampleRate);
        int width = LinesInWindow - start;
        for (int window = 0; window < Windows; window++)
            windows.AsSpan(Windows * start + window * width, width).Fill((byte)window);
        typeof(MpegFrameDecoder).GetField("_layerIIIDecoder", Private)?.SetValue(decoder, layer);
        return decoder;
    }

    private static int HighestBandStart(int sampleRate) =>
        sampleRate switch
        {
            48000 => 126,
            44100 => 136,
            32000 or 24000 => 180,
            _ => 174,
        };
}
