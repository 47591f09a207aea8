using Avalonia;
using Avalonia.Controls;
using Avalonia.Input.Platform;
using Avalonia.Platform.Storage;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Puts the selected items on the clipboard, or in a file. A failure is reported through the session.
/// </summary>
internal static class SelectionExport
{
    public static async Task CopyAsync(PivotSession session, Visual owner)
    {
        var rows = session.SelectedItems.GetRows();
        if (rows.Count == 0 || TopLevel.GetTopLevel(owner)?.Clipboard is not { } clipboard)
            return;
        if (rows.Count > ClipboardTable.MostItems)
        {
            var message =
                $"The selection is past the limit of {Wording.Count(ClipboardTable.MostItems, "item")} "
                + "that can be copied. Export it instead.";
            session.Report(new PivotException(PivotFailureReason.LimitExceeded, message));
            return;
        }
        try
        {
            await clipboard.SetTextAsync(await Task.Run(() => ClipboardTable.Of(rows[0].Collection, rows)));
        }
        catch (Exception error) when (error is TimeoutException or System.Runtime.InteropServices.ExternalException)
        {
            // On Windows, another program can hold the clipboard open.
            session.Report(
                new PivotException(
                    PivotFailureReason.BindingFailed,
                    $"The selection was not copied: {error.Message}",
                    error
                )
            );
        }
    }

    public static async void AskAndSave(PivotSession session, Visual owner)
    {
        var rows = session.SelectedItems.GetRows();
        if (rows.Count == 0 || TopLevel.GetTopLevel(owner)?.StorageProvider is not { CanSave: true } storage)
            return;
        using var file = await storage.SaveFilePickerAsync(
            new FilePickerSaveOptions
            {
                SuggestedFileName = "selection.csv",
                DefaultExtension = "csv",
                ShowOverwritePrompt = true,
            }
        );
        try
        {
            if (file?.TryGetLocalPath() is { } path)
                await CsvExport.SaveAsync(rows[0].Collection, rows, path);
        }
        catch (PivotException problem)
        {
            session.Report(problem);
        }
    }
}
