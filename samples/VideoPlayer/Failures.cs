using Footlight.Media;

namespace VideoPlayer;

/// <summary>Why sources could not be played. One that fails on each round of a loop counts once.</summary>
internal sealed class Failures
{
    private readonly List<string> _messages = [];

    public void Add(MediaException error)
    {
        if (!_messages.Contains(error.Message))
            _messages.Add(error.Message);
    }

    public void Clear() => _messages.Clear();

    /// <summary>Prints a line for each, and returns the exit code.</summary>
    public int Report() => _messages.Select(SampleHost.Fail).DefaultIfEmpty(0).Max();
}
