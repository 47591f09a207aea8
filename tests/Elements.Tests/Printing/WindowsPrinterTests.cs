using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;

namespace Footlight.Elements.Tests;

public class WindowsPrinterTests
{
    private static readonly Size Letter = new(816, 1056);
    private static readonly Size A4 = new(793.7, 1122.5);

    [TestCase(794, 1123, 1)]
    [TestCase(1056, 816, 0)]
    [TestCase(400, 300, -1)]
    public void A_page_gets_the_paper_of_its_size_either_way_round(int width, int height, int paper) =>
        Assert.That(PaperFit.Choose(new Size(width, height), [Letter, A4]), Is.EqualTo(paper));

    [TestCase(400, 300, 400, 300)]
    [TestCase(818, 1058, 818, 1058)]
    [TestCase(1632, 1056, 816, 528)]
    public void A_page_is_shrunk_only_if_it_does_not_fit(int width, int height, int placedWidth, int placedHeight) =>
        Assert.That(PaperFit.Place(new Size(width, height), Letter), Is.EqualTo(new Size(placedWidth, placedHeight)));

    [Test]
    [Platform("Win")]
    public Task A_printer_that_does_not_exist_is_named() =>
        Ui.Run(async () =>
        {
            var error = await FailureOf(Document("No such printer").Print("Lost"));
            Assert.That(error?.Reason, Is.EqualTo(PrintFailureReason.Refused));
            Assert.That(error!.Message, Does.StartWith("No such printer did not take the job"));
        });

    /// <summary>scripts/test-wine.sh supplies the printer, and looks at the pages that it gets.</summary>
    [Test]
    [Platform("Win")]
    public Task Two_pages_reach_the_printer()
    {
        var printer = Environment.GetEnvironmentVariable("FOOTLIGHT_TEST_PRINTER");
        if (printer is null)
            Assert.Ignore("FOOTLIGHT_TEST_PRINTER names no printer that may be used.");
        return Ui.Run(async () => Assert.That(await FailureOf(Document(printer).Print("Two pages")), Is.Null));
    }

    private static async Task<PrintException?> FailureOf(Task job)
    {
        try
        {
            await job;
            return null;
        }
        catch (PrintException error)
        {
            return error;
        }
    }

    /// <summary>A page of A4 with a red square inch at its margin, and a wide one of Letter with a blue.</summary>
    private static PrintDocument Document(string printer)
    {
        var document = new PrintDocument
        {
            Target = PrintTarget.Printer(printer),
            PageSize = A4,
            PageMargins = new Thickness(96),
        };
        document.PrintPage += (_, e) =>
        {
            e.HasMorePages = document.PrintedPageCount == 0;
            var square = new Border
            {
                Width = 96,
                Height = 96,
                Background = e.HasMorePages ? Brushes.Red : Brushes.Blue,
            };
            e.PageVisual = new Canvas { Children = { square } };
            document.PageSize = new Size(Letter.Height, Letter.Width);
        };
        return document;
    }
}
