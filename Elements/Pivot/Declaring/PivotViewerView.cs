using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>One of a <see cref="PivotViewer"/>'s layouts: its <see cref="PivotViewer.GridView"/> or its <see cref="PivotViewer.GraphView"/>.</summary>
public sealed class PivotViewerView
{
    internal PivotViewerView(PivotViewKind kind) => Kind = kind;

    /// <summary>Which layout it is.</summary>
    public PivotViewKind Kind { get; }
}
