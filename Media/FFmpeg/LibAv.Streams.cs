using System.Runtime.InteropServices;

namespace Footlight.Media;

internal static partial class LibAv
{
    [LibraryImport(Format, StringMarshalling = Utf8)]
    public static partial nint avio_find_protocol_name(string url);

    [LibraryImport(Resample)]
    public static partial int swr_set_compensation(nint context, int extraFrames, int overFrames);

    [LibraryImport(Codec)]
    public static partial void av_packet_free_side_data(nint packet);
}
