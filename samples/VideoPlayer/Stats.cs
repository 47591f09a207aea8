using System.Text.Json;
using System.Text.Json.Serialization;
using Footlight.Media;

namespace VideoPlayer;

/// <summary>What --stats prints.</summary>
internal sealed record Stats(double Duration, int Width, int Height, long FramesShown, long FramesDropped, string? Decoder, bool GpuDecode)
{
    public string? Ffmpeg { get; } = FFmpegRuntime.Version;

    public void Print() => Console.WriteLine(JsonSerializer.Serialize(this, StatsJson.Default.Stats));
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Stats))]
internal sealed partial class StatsJson : JsonSerializerContext;
