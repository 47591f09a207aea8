using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Controls.Templates;
using Avalonia.Data;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.LogicalTree;
using Avalonia.VisualTree;

namespace Footlight.Elements.Interactivity;

/// <summary>
/// A magnifying glass that follows the pointer while it is over the element. It enlarges whatever the window shows
/// there, and takes no input.
/// </summary>
public sealed class ZoomBehavior : Behavior<Control>
{
    /// <summary>Defines the <see cref="ZoomFactor"/> property.</summary>
    public static readonly StyledProperty<double> ZoomFactorProperty = AvaloniaProperty.Register<ZoomBehavior, double>(
        nameof(ZoomFactor),
        2,
        coerce: Clamp(1, 64, zoom => zoom.ZoomFactor)
    );

    /// <summary>Defines the <see cref="Width"/> property.</summary>
    public static readonly StyledProperty<double> WidthProperty = AvaloniaProperty.Register<ZoomBehavior, double>(
        nameof(Width),
        200,
        coerce: Clamp(0, double.MaxValue, zoom => zoom.Width)
    );

    /// <summary>Defines the <see cref="Height"/> property.</summary>
    public static readonly StyledProperty<double> HeightProperty = AvaloniaProperty.Register<ZoomBehavior, double>(
        nameof(Height),
        200,
        coerce: Clamp(0, double.MaxValue, zoom => zoom.Height)
    );

    /// <summary>Defines the <see cref="DistanceFromMouse"/> property.</summary>
    public static readonly StyledProperty<double> DistanceFromMouseProperty = AvaloniaProperty.Register<
        ZoomBehavior,
        double
    >(nameof(DistanceFromMouse), 5, coerce: Clamp(double.MinValue, double.MaxValue, zoom => zoom.DistanceFromMouse));

    /// <summary>Defines the <see cref="Template"/> property.</summary>
    public static readonly StyledProperty<IControlTemplate?> TemplateProperty = AvaloniaProperty.Register<
        ZoomBehavior,
        IControlTemplate?
    >(nameof(Template));

    /// <summary>Defines the <see cref="IsVisible"/> property.</summary>
    public static readonly StyledProperty<bool> IsVisibleProperty = AvaloniaProperty.Register<ZoomBehavior, bool>(
        nameof(IsVisible),
        true,
        defaultBindingMode: BindingMode.TwoWay
    );

    private TopLevel? _window;
    private Magnifier? _magnifier;

    // In the window's coordinates; null while the pointer is not over the element.
    private Point? _pointer;

    /// <summary>How many times larger things appear, clamped to 1 to 64. It is 2 by default.</summary>
    public double ZoomFactor
    {
        get => GetValue(ZoomFactorProperty);
        set => SetValue(ZoomFactorProperty, value);
    }

    /// <summary>The glass's width. It is 200 by default.</summary>
    public double Width
    {
        get => GetValue(WidthProperty);
        set => SetValue(WidthProperty, value);
    }

    /// <summary>The glass's height. It is 200 by default.</summary>
    public double Height
    {
        get => GetValue(HeightProperty);
        set => SetValue(HeightProperty, value);
    }

    /// <summary>
    /// How far right of and below the pointer the glass's corner is, 5 by default. Minus half its size centres it on
    /// the pointer.
    /// </summary>
    public double DistanceFromMouse
    {
        get => GetValue(DistanceFromMouseProperty);
        set => SetValue(DistanceFromMouseProperty, value);
    }

    /// <summary>
    /// The glass's look: a template for a ContentControl, whose content is the enlarged picture. Null is a round glass.
    /// </summary>
    public IControlTemplate? Template
    {
        get => GetValue(TemplateProperty);
        set => SetValue(TemplateProperty, value);
    }

    /// <summary>Whether the glass is switched on. It is true by default, and binds two-way.</summary>
    public bool IsVisible
    {
        get => GetValue(IsVisibleProperty);
        set => SetValue(IsVisibleProperty, value);
    }

    /// <summary>Switches the glass on or off, and keeps any binding of <see cref="IsVisible"/>.</summary>
    public void ToggleZoom() => SetCurrentValue(IsVisibleProperty, !IsVisible);

    /// <inheritdoc/>
    protected override void OnAttached()
    {
        AssociatedObject.AttachedToVisualTree += OnElementShown;
        AssociatedObject.DetachedFromVisualTree += OnElementRemoved;
        Watch(TopLevel.GetTopLevel(AssociatedObject));
    }

    /// <inheritdoc/>
    protected override void OnDetaching()
    {
        AssociatedObject.AttachedToVisualTree -= OnElementShown;
        AssociatedObject.DetachedFromVisualTree -= OnElementRemoved;
        Watch(null);
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property.OwnerType == typeof(ZoomBehavior) || change.Property == DataContextProperty)
            Update();
    }

    private static Func<AvaloniaObject, double, double> Clamp(
        double least,
        double most,
        Func<ZoomBehavior, double> current
    ) => (zoom, value) => double.IsNaN(value) ? current((ZoomBehavior)zoom) : Math.Clamp(value, least, most);

    private void OnElementShown(object? sender, VisualTreeAttachmentEventArgs e) =>
        Watch(TopLevel.GetTopLevel(AssociatedObject));

    private void OnElementRemoved(object? sender, VisualTreeAttachmentEventArgs e) => Watch(null);

    // The window, and not the element: its overlays, and controls that capture the pointer, would hide the moves.
    private void Watch(TopLevel? window)
    {
        _window?.RemoveHandler(InputElement.PointerMovedEvent, OnPointerMoved);
        _window?.RemoveHandler(InputElement.PointerPressedEvent, OnPointerMoved);
        _window?.PointerEntered -= OnPointerMoved;
        _window?.PointerExited -= OnPointerExited;
        _window = window;
        _pointer = null;
        _window?.AddHandler(
            InputElement.PointerMovedEvent,
            OnPointerMoved,
            RoutingStrategies.Tunnel,
            handledEventsToo: true
        );
        _window?.AddHandler(
            InputElement.PointerPressedEvent,
            OnPointerMoved,
            RoutingStrategies.Tunnel,
            handledEventsToo: true
        );
        _window?.PointerEntered += OnPointerMoved;
        _window?.PointerExited += OnPointerExited;
        Update();
    }

    private void OnPointerMoved(object? sender, PointerEventArgs e)
    {
        var position = e.GetPosition(_window);
        // Events also come from popups, which are windows of their own.
        var isInWindow =
            new Rect(_window!.Bounds.Size).Contains(position) && TopLevel.GetTopLevel(e.Source as Visual) == _window;
        _pointer = isInWindow && IsOverElement(e) ? position : null;
        Update();
    }

    private bool IsOverElement(PointerEventArgs e)
    {
        var element = AssociatedObject;
        var isInBounds = new Rect(element.Bounds.Size).Contains(e.GetPosition(element));
        // A full-screen MediaElement shows its logical children outside its bounds.
        var isOverChildElsewhere =
            e.Source is Visual source && element.IsLogicalAncestorOf(source) && !element.IsVisualAncestorOf(source);
        return element.IsEffectivelyVisible && (isInBounds || isOverChildElsewhere);
    }

    private void OnPointerExited(object? sender, PointerEventArgs e)
    {
        _pointer = null;
        Update();
    }

    private void Update()
    {
        if (
            IsVisible
            && _pointer is { } pointer
            && _window is not null
            && OverlayLayer.GetOverlayLayer(_window) is { } layer
        )
        {
            _magnifier ??= new Magnifier(_window, layer);
            _magnifier.Show(this, pointer);
        }
        else
        {
            _magnifier?.Remove();
            _magnifier = null;
        }
    }
}
