namespace Footlight.Audio;

/// <summary>The algorithm that changes a sound's speed and keeps its pitch.</summary>
public enum TimeStretchEngine
{
    /// <summary>Footlight's own. It needs nothing installed.</summary>
    BuiltIn,

    /// <summary>The SoundTouch library, which must be installed or lie beside the app.</summary>
    SoundTouch,
}
