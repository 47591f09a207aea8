namespace Footlight.Media;

/// <summary>The GPU's decoding devices. Each is tried once, and kept for the life of the process, because opening one is slow.</summary>
internal static class HardwareDevices
{
    private static readonly string[] Preferred =
        OperatingSystem.IsWindows() ? ["d3d11va", "dxva2", "cuda"] : OperatingSystem.IsMacOS() ? ["videotoolbox"] : ["vaapi", "cuda"];

    private static readonly Dictionary<int, nint> Opened = [];

    /// <summary>The first of these device types that opens, or 0.</summary>
    public static nint Find(IReadOnlySet<int> types)
    {
        lock (Opened)
        {
            foreach (var name in Preferred)
            {
                var type = LibAv.av_hwdevice_find_type_by_name(name);
                if (!types.Contains(type))
                    continue;
                if (!Opened.TryGetValue(type, out var device))
                    Opened[type] = device = Open(name, type);
                if (device != 0)
                    return device;
            }
            return 0;
        }
    }

    private static nint Open(string name, int type)
    {
        if (LibAv.av_hwdevice_ctx_create(out var device, type, 0, 0, 0) >= 0 || name != "vaapi")
            return device;

        // With no DRM node, FFmpeg 5.1 tries the X display only when told to.
        var options = AvDictionary.Create(("connection_type", "x11"));
        _ = LibAv.av_hwdevice_ctx_create(out device, type, 0, options, 0);
        LibAv.av_dict_free(ref options);
        return device;
    }
}
