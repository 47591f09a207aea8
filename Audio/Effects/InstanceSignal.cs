namespace Footlight.Audio;

/// <summary>
/// Raises one of an instance's events for the render thread. It does not keep the instance alive unasked.
/// </summary>
internal sealed class InstanceSignal(SoundEffectInstance owner, Action<SoundEffectInstance, int> raise) : RenderSignal
{
    private readonly WeakReference<SoundEffectInstance> _owner = new(owner);

    /// <summary>The voice holds this signal, and through this the instance.</summary>
    public SoundEffectInstance? KeptAlive { get; set; }

    protected override void Respond(int count)
    {
        if (_owner.TryGetTarget(out var instance))
            new HandlerContext(instance).Run(_ => raise(instance, count), null);
    }
}
