using Microsoft.Extensions.Time.Testing;

namespace Footlight.Media.Tests;

/// <summary>Fake time that knows whether anything is in a Task.Delay on it.</summary>
internal sealed class RigTime : FakeTimeProvider
{
    private readonly List<Task> _delays = [];

    public bool IsAwaited
    {
        get
        {
            lock (_delays)
            {
                _delays.RemoveAll(delay => delay.IsCompleted);
                return _delays.Count > 0;
            }
        }
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        lock (_delays)
        {
            if (state is Task delay)
                _delays.Add(delay);
        }
        return timer;
    }
}
