using System.ComponentModel;
using System.Diagnostics;

namespace Footlight.Elements;

/// <summary>Hands a job to the system's printing: as a PDF to CUPS, and as pictures to Windows.</summary>
/// <param name="printer">Null for the default one.</param>
/// <param name="searchPath">Where to look for lp, in place of PATH.</param>
internal sealed class PrinterTarget(string? printer, string? searchPath = null) : PrintTarget
{
    public override string ToString() => printer ?? "The default printer";

    internal override IPrintSpool CreateSpool(string documentName, bool asBitmaps) =>
        OperatingSystem.IsWindows()
            ? new WindowsSpool(printer, documentName)
            : base.CreateSpool(documentName, asBitmaps);

    internal override async Task DeliverAsync(string pdfPath, string documentName, CancellationToken cancellation)
    {
        try
        {
            await RunLpAsync(pdfPath, documentName, cancellation);
        }
        catch (Win32Exception error)
        {
            throw new PrintException(
                PrintFailureReason.PrintingUnavailable,
                $"The system cannot print a PDF ({error.Message}). Check that CUPS's lp runs, or print to a file.",
                error
            );
        }
    }

    private async Task RunLpAsync(string pdfPath, string documentName, CancellationToken cancellation)
    {
        string[] destination = printer is null ? [] : ["-d", printer];
        string[] title = documentName == "" ? [] : ["-t", documentName];
        using var lp = Process.Start(
            new ProcessStartInfo(FindLp(), [.. destination, .. title, "--", pdfPath])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        using var stop = cancellation.Register(lp.Kill);
        var said = await Task.WhenAll(
            lp.StandardError.ReadToEndAsync(cancellation),
            lp.StandardOutput.ReadToEndAsync(cancellation)
        );
        await lp.WaitForExitAsync(cancellation);
        if (lp.ExitCode == 0)
            return;
        cancellation.ThrowIfCancellationRequested();
        var cause = said[0].Trim() is { Length: > 0 } text ? text.TrimEnd('.') : $"lp ended with code {lp.ExitCode}";
        throw new PrintException(
            PrintFailureReason.Refused,
            $"{this} did not take the job ({cause}). Check the system's printers, or print to a file."
        );
    }

    // Process.Start would look in the working directory first.
    private string FindLp() =>
        (searchPath ?? Environment.GetEnvironmentVariable("PATH") ?? "/usr/bin")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(folder => Path.Combine(folder, "lp"))
            .FirstOrDefault(System.IO.File.Exists)
        ?? throw new PrintException(
            PrintFailureReason.PrintingUnavailable,
            "Printing needs CUPS's lp, which is not installed. Install it (cups-client on Debian), or print to a file."
        );
}
