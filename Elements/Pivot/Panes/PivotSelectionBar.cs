using Avalonia.Controls;
using Avalonia.Controls.Metadata;
using Avalonia.Data;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Shows while many items are selected: their count, a number's sum and mean, and what can be done with them.
/// </summary>
[TemplatePart("PART_Count", typeof(TextBlock))]
[TemplatePart("PART_MeasureBox", typeof(ComboBox))]
[TemplatePart("PART_Figures", typeof(TextBlock))]
[TemplatePart("PART_KeepButton", typeof(Button))]
[TemplatePart("PART_ExcludeButton", typeof(Button))]
[TemplatePart("PART_CopyButton", typeof(Button))]
[TemplatePart("PART_ExportButton", typeof(Button))]
[TemplatePart("PART_CloseButton", typeof(Button))]
[PseudoClasses(":table")]
public sealed class PivotSelectionBar : PivotPane
{
    private TextBlock? _count;
    private TextBlock? _figures;
    private PropertyChoice? _measure;
    private Button? _keep;
    private Button? _exclude;
    private Button? _copy;
    private Button? _export;
    private Button? _close;
    private string? _measureId;
    private (ItemSet Items, Column? Column)? _summed;

    private protected override bool HasContent(PivotSession session) => session.GatheredItems is not null;

    private protected override void FindParts(INameScope parts)
    {
        _count = parts.Find<TextBlock>("PART_Count");
        _figures = parts.Find<TextBlock>("PART_Figures");
        _measure = PropertyChoice.Find(parts, "PART_MeasureBox", ChooseMeasure);
        _keep = FindButton(parts, "PART_KeepButton", session => session.SelectedItems.KeepOnly());
        _exclude = FindButton(parts, "PART_ExcludeButton", session => session.SelectedItems.Exclude());
        _copy = FindButton(parts, "PART_CopyButton", session => Work.Add(SelectionExport.CopyAsync(session, this)));
        _export = FindButton(parts, "PART_ExportButton", session => SelectionExport.AskAndSave(session, this));
        _close = FindButton(parts, "PART_CloseButton", session => session.SelectedItems.Clear());
    }

    private protected override void Reset()
    {
        _summed = null;
        _measure?.Box.Named(Words.Measure);
        _close?.Named(Words.SelectNone);
        Label(_keep, Words.KeepOnly);
        Label(_exclude, Words.Exclude);
        Label(_copy, Words.Copy);
        Label(_export, Words.Export);

        static void Label(Button? button, string text) =>
            button?.Named(text, tip: false).SetValue(ContentControl.ContentProperty, text, BindingPriority.Style);
    }

    private protected override void Show(PivotSession session)
    {
        if (session.GatheredItems is not { } items)
        {
            _summed = null;
            return;
        }
        var collection = session.Collection;
        var column = new[] { _measureId, session.FittedState.SizeBy }
            .Select(collection.Find)
            .OfType<ScalarColumn>()
            .FirstOrDefault(column => !column.IsDate, PropertyRanking.Of(collection).Amount!);
        PseudoClasses.Set(":table", session.FittedState.ViewName == ViewNames.Table);
        _count?.Write(PivotViewerStrings.Fill(Words.SelectedCount, items.Count));
        _copy?.IsEnabled = items.Count <= ClipboardTable.MostItems;
        _measure?.Box.IsVisible = column is not null;
        _measure?.Show(collection.Properties.Where(ViewChoices.IsNumber), column?.Property.Id);
        _figures?.IsVisible = column is not null;
        if (column is null || _summed == (items, column))
            return;
        var wanted = _summed = (items, column);
        Work.Run(
            items.Count,
            () => NumberTotal.Of(column, items.ToArray()),
            total =>
            {
                if (_summed == wanted)
                    _figures?.Write(Describe(column, total));
            }
        );
    }

    private string Describe(ScalarColumn column, NumberTotal total) =>
        total.Count == 0
            ? Words.NoValue
            : $"{Words.Sum} {ShortNumber.OfFigure(column, total.Sum)} · "
                + $"{Words.Mean} {ShortNumber.OfFigure(column, total.Mean)}";

    private void ChooseMeasure(string? id)
    {
        _measureId = id;
        Refresh();
    }
}
