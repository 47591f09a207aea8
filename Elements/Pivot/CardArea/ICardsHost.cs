using Avalonia.Input;

namespace Footlight.Elements;

/// <summary>What the cards need of the viewer that shows them.</summary>
internal interface ICardsHost
{
    IList<PivotViewerItemTemplate> ItemTemplates { get; }

    PivotViewerStrings? Strings { get; }

    bool IsAnimated { get; }

    /// <summary>Whether a plain click adds an item to the selection, or takes it out.</summary>
    bool TogglesSelection { get; }

    void Activate(object? item);

    /// <summary>A context menu is about to open, on an item or on none.</summary>
    void RequestContext(int? item, ContextRequestedEventArgs request);

    IList<PivotViewerCommand> CommandsFor(object? item, bool isSelected);
}
