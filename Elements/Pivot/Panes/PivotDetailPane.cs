using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Controls.Templates;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// The selected item's name and values. As the child of a <see cref="PivotCardArea"/> it lies over the cards.
/// </summary>
[TemplatePart("PART_PreviousButton", typeof(Button))]
[TemplatePart("PART_NextButton", typeof(Button))]
[TemplatePart("PART_CloseButton", typeof(Button))]
[TemplatePart("PART_Place", typeof(TextBlock))]
[TemplatePart("PART_ScrollViewer", typeof(ScrollViewer))]
[TemplatePart("PART_Content", typeof(Decorator))]
[TemplatePart("PART_Values", typeof(Decorator))]
[PseudoClasses(":overlay", ":sheet")]
public sealed class PivotDetailPane : PivotPane
{
    /// <summary>Defines <see cref="DetailTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailTemplateProperty = AvaloniaProperty.Register<
        PivotDetailPane,
        IDataTemplate?
    >(nameof(DetailTemplate));

    /// <summary>Defines <see cref="DetailContentTemplate"/>.</summary>
    public static readonly StyledProperty<IDataTemplate?> DetailContentTemplateProperty = AvaloniaProperty.Register<
        PivotDetailPane,
        IDataTemplate?
    >(nameof(DetailContentTemplate));

    private Button? _previous,
        _next,
        _close;
    private TextBlock? _place;
    private ScrollViewer? _scroller;
    private Decorator? _content,
        _values;
    private (object? Item, IDataTemplate? Content, IDataTemplate? Values)? _templated;
    private PivotItem? _listed;
    private bool _isSheet;

    /// <summary>
    /// A link was clicked. Set <see cref="PivotViewerLinkEventArgs.Handled"/> to keep the system from opening it.
    /// </summary>
    public event EventHandler<PivotViewerLinkEventArgs>? LinkClicked;

    /// <summary>Replaces the title and the list of values. The selected item is its data.</summary>
    public IDataTemplate? DetailTemplate
    {
        get => GetValue(DetailTemplateProperty);
        set => SetValue(DetailTemplateProperty, value);
    }

    /// <summary>
    /// Adds content at the top. It is built for each item selected, and leaves the tree with the selection.
    /// </summary>
    public IDataTemplate? DetailContentTemplate
    {
        get => GetValue(DetailContentTemplateProperty);
        set => SetValue(DetailContentTemplateProperty, value);
    }

    private protected override double? UsualWidth => _isSheet ? null : 320;

    /// <summary>Says whether the pane lies over the cards, and if so whether across their foot.</summary>
    internal void SetPlacement(bool isOverlay, bool isSheet)
    {
        _isSheet = isSheet;
        PseudoClasses.Set(":overlay", isOverlay);
        PseudoClasses.Set(":sheet", isSheet);
    }

    /// <inheritdoc/>
    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == DetailTemplateProperty || change.Property == DetailContentTemplateProperty)
            Refresh();
    }

    private protected override bool HasContent(PivotSession session) => session.OpenedItem is not null;

    private protected override void FindParts(INameScope parts)
    {
        Empty();
        _previous = FindButton(parts, "PART_PreviousButton", session => session.SelectNext(-1));
        _next = FindButton(parts, "PART_NextButton", session => session.SelectNext(1));
        _close = FindButton(parts, "PART_CloseButton", session => session.SelectItem(null));
        _place = parts.Find<TextBlock>("PART_Place");
        _scroller = parts.Find<ScrollViewer>("PART_ScrollViewer");
        _content = parts.Find<Decorator>("PART_Content");
        _values = parts.Find<Decorator>("PART_Values");
    }

    private protected override void Reset()
    {
        Empty();
        this.Named(Words.Details, tip: false);
        _previous?.Named(Words.Previous);
        _next?.Named(Words.Next);
        _close?.Named(Words.Close);
    }

    private protected override void Show(PivotSession session)
    {
        if (session.OpenedItem is not { } item)
        {
            Empty();
            return;
        }
        var place = session.Snapshot.PlaceOf(item);
        var count = session.Snapshot.Order.Length;
        _place?.Write(place < 0 ? "" : Words.Part(place + 1, count));
        _previous?.IsEnabled = place > 0;
        _next?.IsEnabled = place < count - 1;

        // The app's content is kept through edits of the item, since it may be playing.
        var templated = (Item: session.Revision[item], Content: DetailContentTemplate, Values: DetailTemplate);
        if (!templated.Equals(_templated))
        {
            _templated = templated;
            _listed = null;
            _scroller?.Offset = default;
            _content?.Child = Build(session, templated.Content, templated.Item);
            _content?.IsVisible = _content.Child is not null;
            _values?.Child = Build(session, templated.Values, templated.Item);
        }
        if (_values is not { Child: null or GrowingStack } || _listed == session.Collection[item])
            return;
        _listed = session.Collection[item];
        var list = new GrowingStack { Spacing = 7 };
        list.Show(new DetailRows(session, Words.Vocabulary, Open).Of(_listed));
        _values.Child = list;
    }

    private static Control? Build(PivotSession session, IDataTemplate? template, object? item)
    {
        try
        {
            var control = template?.Match(item) == true ? template.Build(item) : null;
            control?.DataContext = item;
            return control;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            session.Report(
                new PivotException(
                    PivotFailureReason.BindingFailed,
                    $"A template of the detail pane failed: {error.Message}",
                    error
                )
            );
            return null;
        }
    }

    private void Empty()
    {
        _content?.Child = null;
        _values?.Child = null;
        _templated = null;
        _listed = null;
    }

    private void Open(Uri link)
    {
        var click = new PivotViewerLinkEventArgs(link);
        LinkClicked?.Invoke(this, click);
        if (!click.Handled)
            _ = TopLevel.GetTopLevel(this)?.Launcher.LaunchUriAsync(link);
    }
}
