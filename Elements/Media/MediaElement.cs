using System.Runtime.CompilerServices;
using Avalonia;
using Avalonia.Automation.Peers;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.LogicalTree;
using Avalonia.Threading;
using Footlight.Media;

namespace Footlight.Elements;

/// <summary>
/// Plays video and sound. It is an ordinary visual: controls draw over it, and it can be clipped, turned and faded.
/// </summary>
/// <remarks>
/// Playing is held while the element is out of sight, as on a tab that is not shown. The source is closed with the
/// window, or by <see cref="Dispose"/>. None of that happens to a <see cref="Player"/> that it is given.
/// </remarks>
public sealed partial class MediaElement : Control, IDisposable
{
    private readonly PlayerConnection _connection;
    private readonly PropertyPublisher _publisher;
    private readonly ElementHosting _hosting;
    private readonly MediaView _view;
    private FullScreenHost? _fullScreen;
    private MediaElementState _raisedState;
    private Uri? _failedAddress;

    /// <summary>Makes an element with no source. FFmpeg loads when it gets one.</summary>
    public MediaElement()
        : this(new MediaPlayer(new AvaloniaSynchronizationContext(DispatcherPriority.Normal)), ScreenSaver.System) { }

    internal MediaElement(MediaPlayer ownPlayer, ScreenSaver screenSaver)
    {
        var context = new AvaloniaSynchronizationContext(Dispatcher, DispatcherPriority.Normal);
        _connection = new PlayerConnection(this, ownPlayer, context);
        _publisher = new PropertyPublisher(this, _connection);
        _hosting = new ElementHosting(this, _connection, screenSaver);
        Feed = new VideoFeed(ownPlayer);
        _view = new MediaView(this, ownPlayer.Time, context);
        LogicalChildren.Add(_view);
        VisualChildren.Add(_view);
        Mirrors.ForEach(publish => publish(this));
    }

    /// <summary>Raised when anything that the element shows may have changed.</summary>
    internal event Action? Refreshed;

    /// <summary>The given player, or else the element's own.</summary>
    internal MediaPlayer ActivePlayer => _connection.Player;

    internal VideoFeed Feed { get; }

    // A given player may have failed before this element came. Only a failure leaves it closed with an address.
    internal bool HasFailed =>
        Error is not null
        || ActivePlayer is { CurrentState: MediaElementState.Closed, Source: not null, IsDisposed: false };

    internal MediaElementStrings EffectiveStrings => Strings ?? (field ??= new MediaElementStrings());

    // A page that is gone must not act on a shared player's events for as long as it happens to be uncollected.
    private bool RaisesEvents => !_connection.OwnPlayer.IsDisposed && !(_connection.IsShared && _hosting.HasLeft);

    private PlayerSnapshot? Released => _connection.Keeper.Released;

    private PlayerSnapshot? StandIn => _connection.Keeper.StandIn;

    /// <inheritdoc cref="MediaPlayer.SetSource(Stream)"/>
    public void SetSource(Stream stream) => SetSource(new MediaSource(stream));

    /// <inheritdoc cref="MediaPlayer.SetSource(MediaSource)"/>
    [OverloadResolutionPriority(-1)]
    public void SetSource(MediaSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        _connection.ReplaceSource(source, player => player.SetSource(source));
    }

    /// <summary>Plays samples that the app hands over itself.</summary>
    [OverloadResolutionPriority(-2)]
    public void SetSource(MediaStreamSource samples) => SetSource(new MediaSource(samples));

    /// <inheritdoc cref="MediaPlayer.OpenAsync"/>
    public Task OpenAsync(MediaSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (cancellationToken.IsCancellationRequested)
            return Task.FromCanceled(cancellationToken);
        return _connection.OpenAsync(source, cancellationToken);
    }

    /// <inheritdoc cref="MediaPlayer.Close"/>
    public void Close() => _connection.ReplaceSource(null, player => player.Close());

    /// <inheritdoc cref="MediaPlayer.Play"/>
    public void Play() =>
        _connection.Command(player =>
        {
            _hosting.AllowPlaying();
            _connection.PrepareToPlay();
            player.Play();
        });

    /// <inheritdoc cref="MediaPlayer.GoLive"/>
    public void GoLive() => _connection.Command(player => player.GoLive());

    /// <inheritdoc cref="MediaPlayer.Pause"/>
    public void Pause() => _connection.Command(player => player.Pause());

    /// <inheritdoc cref="MediaPlayer.Stop"/>
    public void Stop() => _connection.Command(player => player.Stop());

    /// <inheritdoc cref="MediaPlayer.SeekToKeyFrame"/>
    public void SeekToKeyFrame(TimeSpan position) => _connection.Command(player => player.SeekToKeyFrame(position));

    /// <inheritdoc cref="MediaPlayer.StepForward"/>
    public void StepForward() => _connection.Command(player => player.StepForward());

    /// <inheritdoc cref="MediaPlayer.StepBackward"/>
    public void StepBackward() => _connection.Command(player => player.StepBackward());

    /// <inheritdoc cref="MediaPlayer.AddSubtitles"/>
    public void AddSubtitles(SubtitleSource subtitles)
    {
        ArgumentNullException.ThrowIfNull(subtitles);
        _connection.Command(player => player.AddSubtitles(subtitles));
    }

    /// <inheritdoc cref="MediaPlayer.GetCurrentFrame"/>
    public VideoFrame? GetCurrentFrame() => ActivePlayer.GetCurrentFrame();

    /// <summary>
    /// Closes the source without waiting, or lets go of a given <see cref="Player"/>. No event follows.
    /// </summary>
    public void Dispose()
    {
        _connection.Dispose();
        SetCurrentValue(IsFullScreenProperty, false);
        Refresh();
    }

    /// <inheritdoc/>
    public override void BeginInit()
    {
        base.BeginInit();
        _connection.BeginBatch();
    }

    /// <inheritdoc/>
    public override void EndInit()
    {
        base.EndInit();
        _connection.EndBatch();
    }

    internal void Refresh()
    {
        if (_connection.IsInBatch)
            return;
        if (CurrentState != MediaElementState.Closed || ActivePlayer.Source != _failedAddress)
            ForgetError();
        Mirrors.ForEach(publish => publish(this));
        var keepsLastFrame = StandIn is not null || CurrentState == MediaElementState.Opening;
        Feed.Update(ActivePlayer, new Size(NaturalVideoWidth, NaturalVideoHeight), keepsLastFrame);
        _view.Refresh();
        _hosting.UpdateScreenSaver();
        Refreshed?.Invoke();
    }

    internal void OnPlayerUpdated()
    {
        _connection.FollowPlayer();
        Refresh();
    }

    internal void OnPlayerFailed(MediaException error)
    {
        Error = error;
        _failedAddress = ActivePlayer.Source;
        Refresh();
        RaisePlayerEvent(new ExceptionRoutedEventArgs(MediaFailedEvent, error));
    }

    internal void ForgetError() => Error = null;

    internal void RaiseStateChange()
    {
        if (CurrentState == _raisedState || !RaisesEvents)
            return;
        _raisedState = CurrentState;
        RaiseEvent(new RoutedEventArgs(CurrentStateChangedEvent));
    }

    internal void RaisePlayerEvent(RoutedEventArgs e)
    {
        // What a player raises as it is released and restored is no news to the app.
        var isNews = StandIn is null || e.RoutedEvent == RateChangedEvent || e.RoutedEvent == PositionChangedEvent;
        if (isNews && RaisesEvents)
            RaiseEvent(e);
    }

    internal void RaiseChange<T>(DirectProperty<MediaElement, T> property, T before, T after) =>
        RaisePropertyChanged(property, before, after);

    /// <inheritdoc/>
    protected override AutomationPeer OnCreateAutomationPeer() => new MediaElementAutomationPeer(this);

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        var property = change.Property;
        if (PlayerConnection.Carries(property))
        {
            var mayLoseBindings = _connection.IsLosingDataContext || _hosting.IsLeaving;
            var isCleared = !IsSet(property) || (mayLoseBindings && PlayerSetting.IsBoundToDefault(this, property));
            if (isCleared)
                _hosting.PostUpdate();
            _connection.Change(property, isCleared);
        }
        else if (property == DataContextProperty)
        {
            // Before any binding hears of it.
            _connection.BeginDataContextChange();
        }
        else if (property == IsFullScreenProperty)
        {
            UpdateFullScreen();
        }
        else if (property == AreTransportControlsEnabledProperty)
        {
            UpdateTransportControls();
        }
        else if (ShownProperties.Contains(property))
        {
            Refresh();
        }
    }

    /// <inheritdoc/>
    protected override void OnDataContextBeginUpdate()
    {
        base.OnDataContextBeginUpdate();
        _hosting.PostUpdate();
        _connection.BeginDataContextChange();
    }

    /// <inheritdoc/>
    protected override void OnDataContextEndUpdate()
    {
        base.OnDataContextEndUpdate();
        _connection.EndDataContextChange();
    }

    /// <inheritdoc/>
    protected override void OnAttachedToLogicalTree(LogicalTreeAttachmentEventArgs e)
    {
        base.OnAttachedToLogicalTree(e);
        _hosting.EnterLogicalTree();
    }

    /// <inheritdoc/>
    protected override void OnDetachedFromLogicalTree(LogicalTreeAttachmentEventArgs e)
    {
        base.OnDetachedFromLogicalTree(e);
        _hosting.LeaveLogicalTree(closing: e.Source as Window);
    }

    /// <inheritdoc/>
    protected override void OnAttachedToVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnAttachedToVisualTree(e);
        _hosting.EnterVisualTree(TopLevel.GetTopLevel(this));
    }

    /// <inheritdoc/>
    protected override void OnLoaded(RoutedEventArgs e)
    {
        base.OnLoaded(e);
        UpdateFullScreen();
    }

    /// <inheritdoc/>
    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnDetachedFromVisualTree(e);
        _hosting.LeaveVisualTree();
        // The tree must not change while it is being detached.
        if (IsFullScreen)
            Dispatcher.Post(() => SetCurrentValue(IsFullScreenProperty, false));
    }

    /// <inheritdoc/>
    protected override void OnKeyDown(KeyEventArgs e)
    {
        base.OnKeyDown(e);
        if (e.Key == Key.Escape && IsFullScreen)
        {
            SetCurrentValue(IsFullScreenProperty, false);
            e.Handled = true;
        }
        else if (
            !e.Handled
            && _view.Controls is { } controls
            && TransportCommands.HandleKey(this, e.Key, e.KeyModifiers)
        )
        {
            controls.Wake();
            e.Handled = true;
        }
    }

    private T Read<T>(DirectProperty<MediaElement, T> property, T present) =>
        _connection.FindValue(property)!.Pending is { HasValue: true } pending ? (T)pending.Value! : present;

    private void Write<T>(DirectProperty<MediaElement, T> property, T value) =>
        _connection.Write(property, value, isEcho: property == _publisher.Publishing);

    // Avalonia sees no change in null after a stream, in another password, or in the same address after a failure.
    private void ChangeSource(Uri? source)
    {
        ObjectDisposedException.ThrowIf(source is not null && ActivePlayer.IsDisposed, this);
        var isUnnoticed = Equals(Source, source);
        SetValue(SourceProperty, source);
        // A null that the app sets is meant, even while bindings are losing their source.
        if (isUnnoticed || source is null)
            _connection.Change(SourceProperty, isCleared: false);
    }

    private void UpdateTransportControls()
    {
        _view.Controls = AreTransportControlsEnabled ? new MediaTransportControls(this) : null;
        _view.Controls?.IdleChanged += Refresh;
        Refresh();
        SetCurrentValue(FocusableProperty, AreTransportControlsEnabled || IsFullScreen);
    }

    private void UpdateFullScreen()
    {
        if (IsFullScreen && _fullScreen is null && IsLoaded && OverlayLayer.GetOverlayLayer(this) is { } layer)
        {
            VisualChildren.Remove(_view);
            _fullScreen = new FullScreenHost(this, _view, layer);
            SetCurrentValue(FocusableProperty, true);
            Focus();
        }
        else if (!IsFullScreen && _fullScreen is { } host)
        {
            _fullScreen = null;
            host.Dispose();
            VisualChildren.Add(_view);
            InvalidateMeasure();
            SetCurrentValue(FocusableProperty, AreTransportControlsEnabled);
            Focus();
        }
    }
}
