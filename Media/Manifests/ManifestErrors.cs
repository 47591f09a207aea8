namespace Footlight.Media;

/// <summary>The refusals that the HLS and DASH parsers share.</summary>
/// <param name="name">The source's, safe to show.</param>
/// <param name="kind">What the file is called, such as "HLS playlist".</param>
internal sealed class ManifestErrors(string name, string kind)
{
    /// <summary>For any one time or duration, so that sums of them cannot overflow.</summary>
    public static readonly TimeSpan LongestTime = TimeSpan.FromDays(200 * 365);

    public string Name => name;

    public MediaException Malformed(string cause, Exception? inner = null) =>
        MediaException.About(name, MediaFailureReason.NotMedia, $"Its {kind} is malformed: {cause}.", inner);

    public MediaException Invalid(string what, ReadOnlySpan<char> value) =>
        Malformed($"\"{Credentials.RemoveFrom(value[..Math.Min(value.Length, 60)].ToString())}\" is no {what}");

    public void CheckLimit(long count, int limit, string things)
    {
        if (count <= limit)
            return;
        var cause = FormattableString.Invariant($"Its {kind} is over the limit of {limit:N0} {things}.");
        throw MediaException.About(name, MediaFailureReason.LimitExceeded, cause);
    }

    /// <param name="systems">HLS key formats, or DASH scheme identifiers.</param>
    public MediaException Protected(IEnumerable<string> systems)
    {
        var names = systems.Select(DrmName).OfType<string>().Distinct().ToList();
        var drm = names.Count > 0 ? string.Join(", ", names) : "of an unknown kind";
        var cause = $"It is protected by DRM ({drm}), which cannot be played.";
        return MediaException.About(name, MediaFailureReason.UnsupportedSource, cause);
    }

    private static string? DrmName(string system) =>
        system.ToLowerInvariant().Replace("urn:uuid:", "", StringComparison.Ordinal) switch
        {
            "edef8ba9-79d6-4ace-a3c8-27dcd51d21ed" or "com.widevine" => "Widevine",
            "9a04f079-9840-4286-ab92-e65be0885f95" or "com.microsoft.playready" => "PlayReady",
            "94ce86fb-07ff-4f43-adb8-93d2fa968ca2" or "com.apple.streamingkeydelivery" => "FairPlay",
            "e2719d58-a985-b3c9-781a-b030af78d30e" or "1077efec-c0b2-4d02-ace3-3c1e52e2fb4b" => "ClearKey",
            "urn:mpeg:dash:mp4protection:2011" or "sample-aes-ctr" or "sample-aes-cenc" => "Common Encryption",
            "sample-aes" => "SAMPLE-AES",
            _ => null,
        };
}
