namespace Footlight.Media;

/// <summary>
/// The cues of one subtitle track that are known so far. They may come in any order, and more than once. For any
/// thread.
/// </summary>
/// <param name="maxBytes">Past this, those farthest from the newest are forgotten.</param>
internal sealed class CueList(long maxBytes)
{
    private readonly Lock _gate = new();
    private readonly List<Cue> _cues = [];
    private readonly Dictionary<(TimeSpan, string), Cue> _known = [];
    private TimeSpan _longest;
    private long _bytes;

    /// <summary>Returns the cue, or the one like it that the list has already.</summary>
    public Cue Add(Cue cue)
    {
        lock (_gate)
        {
            if (!_known.TryAdd((cue.Start, cue.Identity), cue))
                return _known[(cue.Start, cue.Identity)];
            _cues.Insert(CountStartedBy(cue.Start), cue);
            _longest = _longest.AtLeast(cue.End - cue.Start);
            _bytes += cue.Bytes;
            while (_bytes > maxBytes && _cues.Count > 1)
                Forget(cue.Start - _cues[0].Start >= _cues[^1].Start - cue.Start ? 0 : _cues.Count - 1);
            return cue;
        }
    }

    public void SetEnd(Cue cue, TimeSpan end)
    {
        lock (_gate)
        {
            cue.End = end;
            _longest = _longest.AtLeast(end - cue.Start);
        }
    }

    /// <summary>The cues that show at a time, in the order that they began.</summary>
    public Cue[] At(TimeSpan time)
    {
        List<Cue>? showing = null;
        lock (_gate)
        {
            var started = CountStartedBy(time);
            for (var i = CountStartedBy(time - _longest); i < started; i++)
            {
                if (time < _cues[i].End)
                    (showing ??= []).Add(_cues[i]);
            }
        }
        return showing?.ToArray() ?? [];
    }

    private int CountStartedBy(TimeSpan time)
    {
        var low = 0;
        for (var high = _cues.Count; low < high; )
        {
            var middle = (low + high) / 2;
            if (_cues[middle].Start <= time)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    private void Forget(int index)
    {
        var cue = _cues[index];
        _cues.RemoveAt(index);
        _known.Remove((cue.Start, cue.Identity));
        _bytes -= cue.Bytes;
    }
}
