using Avalonia.Controls;
using Avalonia.Controls.Templates;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Fills a drop-down list with properties and perhaps an entry for none, or with the values of an enum.
/// </summary>
internal sealed class PropertyChoice
{
    private Choice[] _choices = [];
    private bool _isFollowing;

    private PropertyChoice(ComboBox box, Action<string?> choose)
    {
        Box = box;
        box.ItemTemplate ??= new FuncDataTemplate<Choice?>((choice, _) => Chrome.Text(choice?.Name ?? ""));
        box.SelectionChanged += (_, _) =>
        {
            if (!_isFollowing && box.SelectedItem is Choice choice)
                choose(choice.Id);
        };
    }

    public ComboBox Box { get; }

    /// <summary>Null if the template has no such part.</summary>
    public static PropertyChoice? Find(INameScope parts, string name, Action<string?> choose) =>
        parts.Find<ComboBox>(name) is { } box ? new PropertyChoice(box, choose) : null;

    public static PropertyChoice? Find<T>(INameScope parts, string name, Action<T> choose)
        where T : struct, Enum => Find(parts, name, id => choose(Enum.Parse<T>(id!)));

    public void Show(IEnumerable<PivotProperty> properties, string? chosenId, string? none = null)
    {
        var named = properties.Select(property => new Choice(property.Id, property.DisplayName));
        Show(none is null ? [.. named] : [new Choice(null, none), .. named], chosenId);
    }

    /// <summary>Lists an enum's first values, by their names for people.</summary>
    public void Show<T>(T chosen, params string[] names)
        where T : struct, Enum =>
        Show([.. Enum.GetNames<T>().Zip(names, (id, name) => new Choice(id, name))], chosen.ToString());

    private void Show(Choice[] choices, string? chosenId)
    {
        _isFollowing = true;
        if (!choices.SequenceEqual(_choices))
            Box.ItemsSource = _choices = choices;
        Box.SelectedIndex = Array.FindIndex(choices, choice => choice.Id == chosenId);
        _isFollowing = false;
    }

    private sealed record Choice(string? Id, string Name)
    {
        public override string ToString() => Name;
    }
}
