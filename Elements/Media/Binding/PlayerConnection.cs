using Avalonia;
using Avalonia.Controls;
using Avalonia.Platform;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Carries what the app sets on an element to a player: the element's own, or the one that it is given.
/// </summary>
/// <remarks>
/// XAML and a new DataContext set properties in any order, so they make a batch, which is applied in one order: the
/// player, its settings, the source, the position and tracks, and then the commands. A property that is cleared, as
/// bindings are when a page leaves the tree, waits for <see cref="ApplyClearedValues"/>.
/// </remarks>
internal sealed class PlayerConnection : IDisposable
{
    private readonly MediaElement _element;
    private readonly PlayerOwner _owner;

    // The properties that wait to be applied, and whether each was cleared rather than set.
    private readonly Dictionary<AvaloniaProperty, bool> _changed = [];
    private readonly Queue<Action<MediaPlayer>> _commands = [];
    private readonly SourceValue[] _values =
    [
        new(MediaElement.AudioStreamIndexProperty, (player, value) => player.AudioStreamIndex = (int?)value),
        new(MediaElement.VideoStreamIndexProperty, (player, value) => player.VideoStreamIndex = (int?)value),
        new(MediaElement.SubtitleStreamIndexProperty, (player, value) => player.SubtitleStreamIndex = (int?)value),
        new(MediaElement.VariantIndexProperty, (player, value) => player.VariantIndex = (int?)value),
        new(MediaElement.PositionProperty, (player, value) => player.Position = (TimeSpan)value!),
    ];

    private PlayerLink _link;
    private NextSource? _nextSource;
    private AvaloniaProperty? _copying;
    private int _batchDepth;
    private bool _isDataContextChanging;

    public PlayerConnection(MediaElement element, MediaPlayer ownPlayer, SynchronizationContext context)
    {
        _element = element;
        _owner = new PlayerOwner(ownPlayer);
        // First, so that it has caught up with the player when the element hears of a change.
        Keeper = new SourceKeeper(ownPlayer, context);
        _link = new PlayerLink(element, ownPlayer, isShared: false);
    }

    public MediaPlayer OwnPlayer => _owner.Player;

    public MediaPlayer Player => _link.Player;

    public SourceKeeper Keeper { get; }

    public bool IsShared => Player != OwnPlayer;

    public bool IsLosingDataContext => _isDataContextChanging && _element.DataContext is null;

    public bool IsInBatch => _batchDepth > 0 || _isDataContextChanging;

    private bool HasSource => Player.CurrentState != MediaElementState.Closed || Keeper.Released is not null;

    private bool IsSourceWaiting => _changed.ContainsKey(MediaElement.SourceProperty);

    public static bool Carries(AvaloniaProperty property) =>
        property == MediaElement.SourceProperty
        || property == MediaElement.PlayerProperty
        || PlayerSetting.All.Any(setting => setting.Property == property);

    public SourceValue? FindValue(AvaloniaProperty property) =>
        Array.Find(_values, value => value.Property == property);

    public void BeginBatch() => _batchDepth++;

    public void EndBatch()
    {
        _batchDepth--;
        Apply(Cause.Batch);
    }

    public void BeginDataContextChange() => _isDataContextChanging = true;

    public void EndDataContextChange()
    {
        if (!_isDataContextChanging)
            return;
        foreach (var value in IsSourceWaiting ? _values : [])
            value.ReadNewDataContext(_element);
        _isDataContextChanging = false;
        Apply(Cause.Batch);
    }

    public void Change(AvaloniaProperty property, bool isCleared)
    {
        if (property == _copying)
            return;
        if (property == MediaElement.SourceProperty)
            SetNextSource(null);
        _changed[property] = isCleared;
        Apply(Cause.Call);
    }

    public void Write(AvaloniaProperty property, object? value, bool isEcho)
    {
        var target = FindValue(property)!;
        target.Write(value, isEcho);
        if (_isDataContextChanging)
            target.NoteDataContextBinding(_element);
        if (!isEcho)
            Apply(Cause.Call);
    }

    public void Command(Action<MediaPlayer> command)
    {
        _commands.Enqueue(command);
        Apply(Cause.Call);
    }

    /// <summary>Opens what is not an address in place of the element's Source, or closes that.</summary>
    public void ReplaceSource(MediaSource? source, Action<MediaPlayer> open, Action? superseded = null)
    {
        _batchDepth++;
        _element.SetCurrentValue(MediaElement.SourceProperty, null);
        _batchDepth--;
        _changed.Remove(MediaElement.SourceProperty);
        SetNextSource(new NextSource(source, open, superseded));
        Apply(Cause.Call);
    }

    public Task OpenAsync(MediaSource source, CancellationToken cancellationToken)
    {
        var started = new TaskCompletionSource<Task>();
        ReplaceSource(
            source,
            player => started.SetResult(player.OpenAsync(source, cancellationToken)),
            started.SetCanceled
        );
        return started.Task.IsCompletedSuccessfully ? started.Task.Result : started.Task.Unwrap();
    }

    /// <summary>
    /// Makes ready for Play: a source that failed is opened again, and one that had ended starts over.
    /// </summary>
    public void PrepareToPlay()
    {
        Keeper.RewindIfEnded();
        if (!HasSource && _element.Source is { } address)
            Retry(address);
    }

    /// <summary>For when the element has stayed in a tree, so that the cleared values were meant.</summary>
    public void ApplyClearedValues() => Apply(Cause.Settling);

    /// <summary>Catches up with a playlist, and with what others have done to a shared player.</summary>
    public void FollowPlayer()
    {
        if (Player.Entry is not null && !IsInBatch && !IsSourceWaiting && _element.Source is not null)
            WithoutCarrying(MediaElement.SourceProperty, () =>
                _element.SetCurrentValue(MediaElement.SourceProperty, null)
            );
        if (!IsShared || IsInBatch)
            return;
        foreach (var setting in PlayerSetting.All)
        {
            if (!_changed.ContainsKey(setting.Property))
                CopyFromPlayer(setting);
        }
        ApplyValues();
    }

    public void Dispose()
    {
        OwnPlayer.Dispose();
        Keeper.Keep(null, null);
        Connect(OwnPlayer);
    }

    private void SetNextSource(NextSource? next)
    {
        var before = _nextSource;
        _nextSource = next;
        before?.Superseded?.Invoke();
    }

    private void Apply(Cause cause)
    {
        if (IsInBatch)
            return;
        var isNewPlayer = ApplyPlayer(cause);
        ApplySettings(cause, isNewPlayer);
        ApplySource(cause, isNewPlayer);
        // A player that was given with a source of its own is where it should be.
        if (isNewPlayer && HasSource)
            Array.ForEach(_values, value => value.Discard());
        ApplyValues();
        while (_commands.TryDequeue(out var command))
        {
            Keeper.Restore();
            command(Player);
        }
        _element.Refresh();
        if (isNewPlayer || cause == Cause.Settling)
            _element.RaiseStateChange();
    }

    private bool TakeChange(AvaloniaProperty property, Cause cause) =>
        _changed.TryGetValue(property, out var isCleared)
        && (!isCleared || cause == Cause.Settling)
        && _changed.Remove(property);

    private bool ApplyPlayer(Cause cause)
    {
        var next = _element.Player ?? OwnPlayer;
        if (!TakeChange(MediaElement.PlayerProperty, cause) || next == Player || OwnPlayer.IsDisposed)
            return false;
        Keeper.Keep(null, null);
        OwnPlayer.Close();
        Connect(next);
        return true;
    }

    private void Connect(MediaPlayer player)
    {
        _link.Dispose();
        _link = new PlayerLink(_element, player, isShared: player != OwnPlayer);
        _element.ForgetError();
    }

    private void ApplySettings(Cause cause, bool isNewPlayer)
    {
        foreach (var setting in PlayerSetting.All)
        {
            var isCleared = _changed.GetValueOrDefault(setting.Property);
            var hasChanged = TakeChange(setting.Property, cause);
            if (!hasChanged && !isNewPlayer)
                continue;
            // A player that is new or shared is never given the element's defaults.
            var isMeant = isNewPlayer ? !isCleared && setting.IsSetByApp(_element) : !isCleared || !IsShared;
            if (isMeant)
                setting.CopyToPlayer(_element, Player);
            else
                CopyFromPlayer(setting);
        }
    }

    private void CopyFromPlayer(PlayerSetting setting) =>
        WithoutCarrying(setting.Property, () => setting.CopyFromPlayer(_element, Player));

    private void WithoutCarrying(AvaloniaProperty property, Action change)
    {
        var outer = _copying;
        _copying = property;
        try
        {
            change();
        }
        finally
        {
            _copying = outer;
        }
    }

    private void ApplySource(Cause cause, bool isNewPlayer)
    {
        if (_nextSource is var (source, open, _))
        {
            _nextSource = null;
            Open(source, open, null);
            return;
        }
        var hasChanged = TakeChange(MediaElement.SourceProperty, cause);
        if (!hasChanged && !isNewPlayer)
            return;

        var present = IsShared ? Player.Source : Keeper.Address;
        if (_element.Source is not { } address)
        {
            if (!IsShared || (cause == Cause.Call && !isNewPlayer))
                Open(null, player => player.Close(), null);
        }
        else if (address.OriginalString != present?.OriginalString)
        {
            OpenAddress(address);
        }
        else if (!HasSource)
        {
            Retry(address);
        }
    }

    private void Retry(Uri address)
    {
        Array.ForEach(_values, value => value.PrepareRetry());
        OpenAddress(address);
    }

    private void OpenAddress(Uri address)
    {
        var isAsset = address is { IsAbsoluteUri: true, Scheme: "avares" };
        if (Design.IsDesignMode && !isAsset)
            return;
        var source = isAsset
            ? new MediaSource(address.OriginalString, () => AssetLoader.Open(address))
            : new MediaSource(address);
        try
        {
            Open(source, player => player.Open(source, address), address);
        }
        catch (ObjectDisposedException) when (Player.IsDisposed)
        {
            // A binding may bring an address after Dispose, and then nobody could catch this.
        }
    }

    private void Open(MediaSource? source, Action<MediaPlayer> open, Uri? address)
    {
        open(Player);
        _element.ForgetError();
        if (!IsShared)
            Keeper.Keep(source, address);
        foreach (var value in source is null ? [] : _values)
            value.ApplyTo(Player, isStart: true);
    }

    private void ApplyValues()
    {
        foreach (var value in IsSourceWaiting ? [] : _values)
        {
            if (!value.Pending.HasValue)
                continue;
            // With no source, a position or a track waits for the next, but no choice of track is nothing to keep.
            if (HasSource ? value.IsRepeat : value.Pending.Value is null)
            {
                value.Discard();
            }
            else if (HasSource)
            {
                Keeper.Restore();
                value.ApplyTo(Player, isStart: false);
            }
        }
    }

    private enum Cause
    {
        /// <summary>One property was set, or one method called.</summary>
        Call,

        /// <summary>XAML or a new DataContext has set all that it will.</summary>
        Batch,

        /// <summary>The element was found in a tree, some time after a change.</summary>
        Settling,
    }

    private sealed record NextSource(MediaSource? Source, Action<MediaPlayer> Open, Action? Superseded);

    /// <summary>Closes the source of an element that is dropped without Dispose.</summary>
    private sealed class PlayerOwner(MediaPlayer player)
    {
        ~PlayerOwner() => player.Dispose();

        public MediaPlayer Player => player;
    }
}
