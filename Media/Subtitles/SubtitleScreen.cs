namespace Footlight.Media;

/// <summary>The cues that show at one time. Two screens are equal when they have the same cues.</summary>
/// <param name="Cues">In the order that they began.</param>
/// <param name="Time">In the track's own time, for a cue that moves.</param>
/// <param name="Renderer">What draws them, where that is libass.</param>
internal sealed record SubtitleScreen(IReadOnlyList<Cue> Cues, TimeSpan Time, AssRenderer? Renderer)
{
    public static readonly SubtitleScreen Empty = new([], TimeSpan.Zero, null);

    /// <summary>
    /// The texts that have words. ASS often draws the same words in several layers, which count once.
    /// </summary>
    public IEnumerable<CueText> Texts =>
        Cues.Select(cue => cue.Text).OfType<CueText>().Where(text => text.Plain != "").DistinctBy(text => text.Plain);

    public string Text => Cues.Count == 0 ? "" : string.Join('\n', Texts.Select(text => text.Plain));

    public bool IsAnimated => Renderer is not null && Cues.Any(cue => cue.IsAnimated);

    /// <summary>Whether the two are drawn alike.</summary>
    public bool LooksLike(SubtitleScreen other) => Equals(other) && (Time == other.Time || !IsAnimated);

    public bool Equals(SubtitleScreen? other) => other is not null && Cues.SequenceEqual(other.Cues);

    public override int GetHashCode() => Cues.Count;
}
