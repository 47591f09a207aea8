namespace Footlight.Pivot;

/// <summary>Stands for the table, which has no cards: whoever shows this layout draws the rows instead.</summary>
internal sealed class TableLayout : PivotLayout
{
    public TableLayout()
        : base(ViewNames.Table) => Icon = "M2,2.5 H14 V13.5 H2 Z M2,6.2 H14 M2,9.8 H14 M6,2.5 V13.5";

    public override void Arrange(PivotLayoutContext context) { }
}
