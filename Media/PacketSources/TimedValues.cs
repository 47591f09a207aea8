namespace Footlight.Media;

/// <summary>A value that changes as a source is read, kept until playing gets there. For any thread.</summary>
internal sealed class TimedValues<T>
    where T : class
{
    private const int MaxChanges = 256;

    private readonly Lock _gate = new();
    private readonly List<(TimeSpan From, T? Value)> _changes = [];

    /// <summary>Before the first change, that is the first value.</summary>
    public T? At(TimeSpan position)
    {
        lock (_gate)
        {
            var index = _changes.FindLastIndex(change => change.From <= position);
            return _changes.ElementAtOrDefault(Math.Max(0, index)).Value;
        }
    }

    /// <summary>Replaces all that was set from this position on.</summary>
    public void Set(TimeSpan from, T? value)
    {
        lock (_gate)
        {
            _changes.RemoveAll(change => change.From >= from);
            if (_changes.Count > 0 && Equals(_changes[^1].Value, value))
                return;
            if (_changes.Count == MaxChanges)
                _changes.RemoveAt(0);
            _changes.Add((from, value));
        }
    }
}
