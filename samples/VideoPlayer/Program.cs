using System.CommandLine;
using System.Globalization;
using Avalonia.Styling;
using Footlight.Media;
using VideoPlayer;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var sources = new Argument<string[]>("SOURCE")
{
    Description = "Files or addresses, played in turn. Without one, the demo plays.",
    Arity = ArgumentArity.ZeroOrMore,
};
var subtitles = new Option<string?>("--subtitles")
{
    Description = "SRT, WebVTT or ASS subtitles for the first source.",
    HelpName = "FILE",
};
var loop = new Option<bool>("--loop") { Description = "Start over after the last source." };
var rate = new Option<double>("--rate")
{
    Description = "The speed, from 0.25 to 16.",
    HelpName = "R",
    DefaultValueFactory = _ => 1,
};
var start = new Option<double>("--start") { Description = "Where to start.", HelpName = "SECONDS" };
var fullScreen = new Option<bool>("--fullscreen") { Description = "Start in full screen." };
var exitAtEnd = new Option<bool>("--exit-at-end") { Description = "Exit when the last source ends or fails." };
var snapshot = new Option<string?>("--snapshot")
{
    Description = "Write the frame at --start, and exit.",
    HelpName = "OUT.png",
};
var stats = new Option<bool>("--stats") { Description = "Print a line of JSON about the playback on exit." };

var command = new RootCommand("Plays a video at any speed, with its pitch kept.")
{
    sources,
    subtitles,
    loop,
    rate,
    start,
    fullScreen,
    exitAtEnd,
    snapshot,
    stats,
};
command.SetAction(parsed =>
{
    var names = parsed.GetValue(sources) ?? [];
    if (Array.Find(names, name => name is ['-', '-', ..] && !File.Exists(name)) is { } unknown)
        return SampleHost.Fail($"There is no option {unknown}. See --help.");
    if (names.Contains("") || parsed.GetValue(subtitles) == "")
        return SampleHost.Fail("A file's name is empty.");
    if (names.Length > 1 && parsed.GetValue(snapshot) is not null)
        return SampleHost.Fail("--snapshot takes one source.");
    if (!(parsed.GetValue(rate) > 0))
        return SampleHost.Fail("--rate must be a number above 0.");
    if (parsed.GetValue(start) is not (>= 0 and <= 1e9))
        return SampleHost.Fail("--start must be a number of seconds from 0 up.");

    try
    {
        var options = new Options([.. names.Select(Options.ToUri)])
        {
            Subtitles = parsed.GetValue(subtitles) is { } file ? Options.ToUri(file) : null,
            Rate = parsed.GetValue(rate),
            Start = TimeSpan.FromSeconds(parsed.GetValue(start)),
            Loops = parsed.GetValue(loop),
            IsFullScreen = parsed.GetValue(fullScreen),
            ExitsAtEnd = parsed.GetValue(exitAtEnd),
            PrintsStats = parsed.GetValue(stats),
        };
        if (parsed.GetValue(snapshot) is { } path)
            return OffScreen.Snapshot(options, path);
        return SampleHost.HasDisplay ? ShowWindow(options) : OffScreen.Play(options);
    }
    catch (Exception e) when (e is MediaException or IOException or UnauthorizedAccessException or UriFormatException)
    {
        return SampleHost.Fail(e.Message);
    }
});
return SampleHost.Run(command, args);

static int ShowWindow(Options options)
{
    // Beside Avalonia's own start. If it fails, the player tries again, and shows why.
    _ = Task.Run(() => FFmpegRuntime.Load());
    MainWindow? window = null;
    SampleHost.Show(() => window = new MainWindow(options), ThemeVariant.Dark);
    if (options.PrintsStats)
        window?.FinalStats?.Print();
    return window?.Failures.Report() ?? 0;
}
