using System.CommandLine;
using Avalonia.Styling;
using Footlight.Pivot;
using PivotBrowser;

const int MostItems = 10_000_000;

var generate = new Option<int?>("--generate") { HelpName = "N", Description = "Show N made-up products instead of the periodic table." };
var state = new Option<string>("--state") { HelpName = "STATE", Description = "Start from a viewer state, such as 'State=EQ.Gas&$view$=2'." };
var snapshot = new Option<string>("--snapshot") { HelpName = "OUT.png", Description = "Write a 1920x1080 picture of the view, and exit." };
var summary = new Option<bool>("--summary") { Description = "Print each property's figures over the items in scope as JSON, and exit." };
var dark = new Option<bool>("--dark") { Description = "Use the dark theme, whatever the system's is." };
var command = new RootCommand("Explores a collection as zoomable cards.") { generate, state, snapshot, summary, dark };
command.SetAction(parsed =>
{
    try
    {
        var request = new Request(
            parsed.GetValue(generate), parsed.GetValue(state) is { } text ? ViewerState.Parse(text) : null, parsed.GetValue(snapshot), parsed.GetValue(summary));
        if (request.Generate is < 0 or > MostItems)
            return SampleHost.Fail("--generate takes a number from 0 to the limit of 10,000,000 items.");
        var theme = parsed.GetValue(dark) ? ThemeVariant.Dark : null;
        if (request.NeedsNoWindow)
            return Windowless.Run(request, theme);
        return SampleHost.HasDisplay
            ? SampleHost.Show(() => new BrowserWindow(request), theme)
            : SampleHost.Fail("There is no display. Use --snapshot or --summary, which need none.");
    }
    catch (PivotException error)
    {
        return SampleHost.Fail(error.Message);
    }
});
return SampleHost.Run(command, args);
