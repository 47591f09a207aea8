namespace Footlight.Elements.Tests;

public class PivotBrowserPrintTests
{
    [Test]
    public void The_cards_in_scope_print_as_text_under_the_filter()
    {
        using var folder = new TempFolder();
        Assert.That(Print(folder.File("out.pdf"), "--state", "State=EQ.Gas").ExitCode, Is.Zero);
        Assert.That(
            new Pdf(folder.File("out.pdf")).Pages.Single(),
            Does.Contain("11 of 118 items")
                .And.Contain("Gas")
                .And.Contain("Hydrogen")
                .And.Contain("Fluorine")
                .And.Contain("Radon")
                .And.Not.Contain("Lithium")
        );
    }

    [Test]
    public void Every_row_of_a_table_is_printed_once()
    {
        using var folder = new TempFolder();
        string[] names = [.. Enumerable.Range(100, 50).Select(number => $"Item{number}")];
        File.WriteAllLines(
            folder.File("in.csv"),
            ["Name,Weight", .. names.Select((name, weight) => $"{name},{weight}")]
        );
        Assert.That(Print(folder.File("out.pdf"), folder.File("in.csv")).ExitCode, Is.Zero);
        var pages = new Pdf(folder.File("out.pdf")).Pages;
        Assert.That(
            pages.SelectMany(page => page.Split()).Where(word => word.StartsWith("Item1", StringComparison.Ordinal)),
            Is.EqualTo(names)
        );
        Assert.That(pages[^1], Does.Contain($"Page {pages.Length} of {pages.Length}"));
    }

    [Test]
    public void A_scatter_plot_prints_as_one_page_with_its_axes()
    {
        using var folder = new TempFolder();
        Print(folder.File("out.pdf"), "--state", "$view$=scatter&$x$=Number&$y$=Family");
        Assert.That(
            new Pdf(folder.File("out.pdf")).Pages.Single(),
            Does.Contain("Noble gas").And.Contain("100").And.Contain("Page 1 of 1")
        );
    }

    [Test]
    public void A_table_prints_every_cell_once_across_and_down_its_pages()
    {
        using var folder = new TempFolder();
        string[][] rows =
        [
            .. Enumerable
                .Range(10, 40)
                .Select(row => Enumerable.Range(10, 20).Select(column => $"r{row}c{column}").ToArray()),
        ];
        File.WriteAllLines(
            folder.File("in.csv"),
            [
                string.Join(',', rows[0].Select((_, column) => $"Column{column}")),
                .. rows.Select(row => string.Join(',', row)),
            ]
        );
        Print(folder.File("out.pdf"), folder.File("in.csv"), "--state", "$view$=table", "--header-line", "1");
        var pages = new Pdf(folder.File("out.pdf")).Pages;
        Assert.That(pages, Has.Length.AtLeast(4));
        Assert.That(
            pages.SelectMany(page => page.Split()).Where(word => word is ['r', _, _, 'c', _, _]).Order(),
            Is.EqualTo(rows.SelectMany(row => row).Order())
        );
    }

    [Test]
    public void A_dark_viewer_prints_light_cards_whose_punctuation_can_be_searched()
    {
        using var folder = new TempFolder();
        File.WriteAllLines(folder.File("in.csv"), ["Name,Kind", "F-250 (XL),A", "GR-1,A", "TX-9,B"]);
        Assert.That(
            Print(folder.File("out.pdf"), folder.File("in.csv"), "--dark", "--state", "Kind=EQ.A").ExitCode,
            Is.Zero
        );
        var pdf = new Pdf(folder.File("out.pdf"));
        using var page = pdf.Draw();
        Assert.That(pdf.Pages.Single(), Does.Contain("F-250 (XL)").And.Contain("GR-1").And.Contain("Kind: A"));
        Assert.That(
            page.Pixels.Count(pixel => pixel.Blue < 100),
            Is.LessThan(page.Width * page.Height / 200),
            "Only the text is dark."
        );
    }

    [TestCase("/no/such/folder/out.pdf", "/no/such/folder/out.pdf: The folder does not exist")]
    [TestCase("", "--print")]
    public void A_file_that_cannot_be_written_is_one_line(string path, string cause)
    {
        var result = Print(path);
        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Error.TrimEnd(), Does.Contain(cause).And.Not.Contain("\n"));
    }

    private static ToolResult Print(string pdf, params string[] arguments)
    {
        using var tool = new Tool(
            Repository.Sample("PivotBrowser"),
            [.. arguments, "--print", pdf],
            new Dictionary<string, string?> { ["DISPLAY"] = null }
        );
        return tool.Finish();
    }
}
