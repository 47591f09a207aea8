using System.Windows.Input;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>A button on a card.</summary>
/// <param name="DisplayName">Its text, and its name for screen readers.</param>
/// <param name="Command">What it does. The parameter is the item.</param>
public sealed record PivotViewerCommand(string DisplayName, ICommand Command)
{
    /// <summary>Shown instead of the text, which becomes the tool tip.</summary>
    public object? Icon { get; init; }
}

/// <summary>Names the item that an event is about.</summary>
public class PivotViewerItemEventArgs : EventArgs
{
    internal PivotViewerItemEventArgs(object? item) => Item = item;

    /// <summary>The item.</summary>
    public object? Item { get; }
}

/// <summary>Asks for the buttons to show on a hovered or selected card.</summary>
public sealed class PivotViewerCommandsRequestedEventArgs : PivotViewerItemEventArgs
{
    internal PivotViewerCommandsRequestedEventArgs(object? item, bool isItemSelected)
        : base(item) => IsItemSelected = isItemSelected;

    /// <summary>Whether the item is the selected one.</summary>
    public bool IsItemSelected { get; }

    /// <summary>The list to add to.</summary>
    public IList<PivotViewerCommand> Commands { get; } = [];
}

/// <summary>Tells of a right click, or the Menu key, on an item.</summary>
public sealed class PivotViewerContextEventArgs : PivotViewerItemEventArgs
{
    internal PivotViewerContextEventArgs(object? item, bool isItemSelected)
        : base(item) => IsItemSelected = isItemSelected;

    /// <summary>Whether the item is selected, alone or among others.</summary>
    public bool IsItemSelected { get; }

    /// <summary>Set it to keep the viewer's own ContextMenu or ContextFlyout from opening.</summary>
    public bool Handled { get; set; }
}

/// <summary>Tells of a click on a link in the detail pane.</summary>
public sealed class PivotViewerLinkEventArgs : EventArgs
{
    internal PivotViewerLinkEventArgs(Uri link) => Link = link;

    /// <summary>The address: always http, https or mailto.</summary>
    public Uri Link { get; }

    /// <summary>Set it to keep the system from opening the address.</summary>
    public bool Handled { get; set; }
}

/// <summary>Tells of something that the viewer could not read, and went on without.</summary>
public sealed class PivotViewerProblemEventArgs : EventArgs
{
    internal PivotViewerProblemEventArgs(PivotException problem) => Problem = problem;

    /// <summary>What went wrong.</summary>
    public PivotException Problem { get; }
}
