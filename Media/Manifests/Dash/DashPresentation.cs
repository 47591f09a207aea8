namespace Footlight.Media;

/// <summary>Makes variants of a DASH manifest's representations, each video with a sound to suit it.</summary>
internal static class DashPresentation
{
    /// <summary>Loads nothing more.</summary>
    /// <param name="manifest">Its bytes.</param>
    /// <param name="address">Where it is, or null for a stream.</param>
    /// <param name="loader">For all that it names.</param>
    /// <param name="canDecode">Whether there is a decoder for a variant.</param>
    public static Presentation Parse(
        byte[] manifest,
        Uri? address,
        ResourceLoader loader,
        Predicate<MediaVariant> canDecode
    )
    {
        var stream = new DashStream(new Mpd(manifest, address, loader.Name), loader);
        var sets = Playable(stream.Manifest, canDecode);
        var video = sets.FindAll(set => set.Kind == ContentKind.Video);
        var audio = sets.FindAll(set => set.Kind == ContentKind.Audio);
        var text = sets.FindAll(set => set.Kind == ContentKind.Text);
        var leaders = video.Count > 0 ? video : audio;
        var main = leaders.Find(set => set.Label.IsDefault) ?? leaders[0];
        var ladder = leaders.Where(set => set == main || (main.IsSwitchable && set.IsSwitchable && video.Count > 0));
        var usualAudio = audio.Find(set => set.Label.IsDefault) ?? audio.FirstOrDefault();

        Dictionary<MpdLevel, Rendition> renditions = [];
        Rendition Follow(AdaptationSet set, Representation representation)
        {
            renditions.TryAdd(representation.Level, new DashRendition(stream, set, representation));
            return renditions[representation.Level];
        }

        List<Rendition?> subtitles = [.. text.Select(set => Follow(set, set.Representations[0]))];
        List<Variant> variants = [];
        foreach (var (set, leader) in ladder.SelectMany(set => set.Representations.Select(r => (set, r))))
        {
            // Sound gets up to a quarter of what the picture does.
            var budget = video.Count > 0 ? leader.BitRate / 4 : leader.BitRate;
            Representation Suit(AdaptationSet sound) =>
                sound.Representations.FindLast(r => r.BitRate <= budget) ?? sound.Representations[0];
            var sounds = audio.ConvertAll(sound => sound == main ? null : Follow(sound, Suit(sound)));
            var description = Combine(leader, usualAudio is null || usualAudio == main ? null : Suit(usualAudio));
            variants.Add(new Variant(description, Follow(set, leader), sounds, subtitles));
        }
        return new Presentation(
            "dash",
            [.. variants.OrderBy(variant => variant.Description.BitRate)],
            audio.ConvertAll(set => set.Label),
            text.ConvertAll(set => set.Label)
        );
    }

    /// <summary>The sets of the main period, without what has DRM or no decoder.</summary>
    private static List<AdaptationSet> Playable(Mpd manifest, Predicate<MediaVariant> canDecode)
    {
        var periods = manifest.Periods.FindAll(period => period.Sets.Exists(set => set.Kind != ContentKind.Text));
        if (periods.Count == 0)
            throw manifest.Errors.Malformed("it names no video or sound");
        // An advertisement at the start should not decide what there is to choose from.
        var main = manifest.IsLive
            ? periods[^1]
            : periods.MaxBy(period => period.End - period.Start ?? TimeSpan.MaxValue)!;

        List<AdaptationSet> playable = [];
        foreach (var kind in main.Sets.GroupBy(set => set.Kind))
        {
            List<AdaptationSet> Keep(IEnumerable<AdaptationSet> sets, Predicate<Representation> isKept) =>
                [
                    .. sets.Select(set => set with { Representations = set.Representations.FindAll(isKept) })
                        .Where(set => set.Representations.Count > 0),
                ];
            var clear = Keep(kind, r => r.Level.Protection.Count == 0);
            if (clear.Count == 0 && kind.Key != ContentKind.Text)
                throw manifest.Errors.Protected(kind.First().Representations[0].Level.Protection);
            // With no decoder for any, the player is the one to say so.
            playable.AddRange(Keep(clear, r => canDecode(r.Description)) is [_, ..] decodable ? decodable : clear);
        }
        return playable;
    }

    private static MediaVariant Combine(Representation leader, Representation? sound)
    {
        var main = leader.Description;
        var codecs = string.Join(',', new[] { main.Codecs, sound?.Description.Codecs }.OfType<string>());
        var bitRate = main.BitRate + (sound?.BitRate ?? 0);
        return new MediaVariant(bitRate, main.Width, main.Height, main.FrameRate, codecs == "" ? null : codecs);
    }
}
