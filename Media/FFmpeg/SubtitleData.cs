using System.Runtime.InteropServices;
using System.Text;

namespace Footlight.Media;

/// <summary>What FFmpeg keeps for subtitles beside their packets' bytes.</summary>
internal static unsafe partial class SubtitleData
{
    /// <summary>An ASS track's header, or the whole of an attached file.</summary>
    public static byte[] CopySetup(this TrackFormat track)
    {
        var fields = track.Parameters.Handle;
        var setup = (void*)Field.ParametersSetup.In<nint>(fields);
        var copy = new ReadOnlySpan<byte>(setup, Field.ParametersSetupSize.In<int>(fields)).ToArray();
        GC.KeepAlive(track);
        return copy;
    }

    /// <summary>What follows the times of a WebVTT cue, such as "line:0 align:start".</summary>
    public static string GetCueSettings(this Packet packet)
    {
        var settings = av_packet_get_side_data(packet.Handle, AvConstant.PacketWebVttSettings, out var size);
        return settings is null ? "" : Encoding.UTF8.GetString(settings, (int)size);
    }

    public static void SetCueSettings(this Packet packet, string settings)
    {
        var bytes = Encoding.UTF8.GetBytes(settings);
        var data = av_packet_new_side_data(packet.Handle, AvConstant.PacketWebVttSettings, (nuint)bytes.Length);
        if (data is null)
            throw new InsufficientMemoryException();
        bytes.CopyTo(new Span<byte>(data, bytes.Length));
    }

    [LibraryImport(LibAv.Codec)]
    private static partial byte* av_packet_get_side_data(nint packet, int type, out nuint size);

    [LibraryImport(LibAv.Codec)]
    private static partial byte* av_packet_new_side_data(nint packet, int type, nuint size);
}
