namespace Footlight.Audio;

/// <summary>What game code asks of a voice, and may change while it plays.</summary>
/// <param name="Gain">Linear, for distance. The volume is apart, since it can fade.</param>
/// <param name="Pan">From -1, left, to 1, right.</param>
/// <param name="Speed">Source frames a second.</param>
/// <param name="Loop">The region that repeats, or an empty one.</param>
/// <param name="Ended">Raised when the sound has played to its end.</param>
internal readonly record struct VoiceSettings(
    float Gain,
    float Pan,
    double Speed,
    LoopRegion Loop = default,
    RenderSignal? Ended = null
);

/// <summary>How a voice begins.</summary>
/// <param name="Volume">A linear gain.</param>
/// <param name="Bus">Null for the mixer itself.</param>
/// <param name="Clock">The frame of the mix at which it starts, unless that has passed.</param>
/// <param name="Frame">The frame of the clip that it starts from.</param>
/// <param name="Fade">What the volume does from there.</param>
/// <param name="Streamer">What loads the clip, if that is not in memory.</param>
internal readonly record struct VoiceStart(
    float Volume,
    Submix? Bus,
    long Clock,
    long Frame = 0,
    Fade? Fade = null,
    ClipStreamer? Streamer = null
);
