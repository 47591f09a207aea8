using System.Windows.Input;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Markup.Xaml;
using Avalonia.VisualTree;
using Footlight.Elements.Tests;

namespace Footlight.Docs.Tests;

/// <summary>Names the XAML block that a test exercises: its page and heading, as in "Porting.RoutedEvents".</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SnippetAttribute(string name) : PropertyAttribute(Key, name)
{
    public const string Key = "Snippet";

    public string Name { get; } = name;
}

/// <summary>Shows the manual's XAML, with the clip and the view model that it refers to.</summary>
public abstract class SnippetTest : ICommand
{
    public event EventHandler? CanExecuteChanged { add { } remove { } }

    /// <summary>What the view model's commands have been given.</summary>
    protected List<object?> Executed { get; } = [];

    [OneTimeSetUp]
    public void MakeClip() => File.Copy(Clips.Quarters, Path.Combine(AppContext.BaseDirectory, "Boots.mp4"), overwrite: true);

    [SetUp]
    public void ForgetCommands() => Executed.Clear();

    public bool CanExecute(object? parameter) => true;

    public void Execute(object? parameter) => Executed.Add(parameter);

    private protected static T Load<T>(string? name = null) =>
        (T)AvaloniaXamlLoader.Load(new Uri($"avares://Docs.Tests/{name ?? TestContext.CurrentContext.Test.Properties.Get(SnippetAttribute.Key)}.axaml"));

    private protected static T[] All<T>(Screen screen)
        where T : Visual => [.. screen.Window.GetVisualDescendants().OfType<T>()];

    private protected static Control Named(Screen screen, string name) => All<Control>(screen).Single(control => control.Name == name);

    private protected static Point PlaceOf(Screen screen, Visual visual, Point point = default) => visual.TranslatePoint(point, screen.Window)!.Value;

    private protected Task Show(Action<Screen> test) => Show(screen =>
    {
        test(screen);
        return Task.CompletedTask;
    });

    private protected Task Show(Func<Screen, Task> test)
    {
        var name = (string)TestContext.CurrentContext.Test.Properties.Get(SnippetAttribute.Key)!;
        Manual.PortingPage.Food[] foods = [new("Apple", 52), new Manual.PortingPage.Drink("Cocoa", 190, 250)];
        return Ui.Run(async () =>
        {
            using var screen = new Screen(Load<Control>(name), new { Foods = foods, Choose = this, Next = this });
            await test(screen);
        });
    }
}
