namespace Footlight.Pivot.Tests;

public class SavedSelectionTests
{
    [Test]
    public async Task A_saved_selection_finds_its_items_after_others_are_inserted(
        [Values] bool hasKey,
        [Values(1, 2)] int count
    )
    {
        var saved = await SaveAsync(Fruit(hasKey, "apple", "fig", "pear"), count);
        var session = await OpenAsync(Fruit(hasKey, "kiwi", "pear", "lime", "apple", "fig"), saved);
        Assert.That(
            session.SelectedItems.Select(item => ((PivotItem)item!)["Name"]),
            Is.EquivalentTo(new[] { "fig", "pear" }[..count])
        );
        Assert.That(session.Collection.View(saved).State.Selection, Is.EqualTo(4));
    }

    [Test]
    public async Task A_saved_item_that_is_gone_is_reported_and_no_other_takes_its_place([Values] bool hasKey)
    {
        var view = Fruit(hasKey, "apple", "pear", "plum")
            .View(await SaveAsync(Fruit(hasKey, "apple", "fig", "pear"), 1));
        Assert.That(
            (view.State.Selection, view.Warnings.Single().Message),
            Is.EqualTo(((int?)null, StateCheck.SelectionIsGone))
        );
    }

    [Test]
    public async Task A_selection_saved_as_a_row_number_is_still_that_row()
    {
        var session = await OpenAsync(Fruit(true, "apple", "fig"), "$selection$=1");
        Assert.That(
            (session.SelectedItem, session.State.ToString()),
            Is.EqualTo(((object)session.Collection[1], "$selection$=1"))
        );
    }

    [TestCase(true, "$selection$=1&$key$=fig")]
    [TestCase(false, "$selection$=1&$key$=~fe70e8cafe70")]
    public async Task The_text_of_a_key_never_changes(bool hasKey, string text) =>
        Assert.That(await SaveAsync(Fruit(hasKey, "apple", "fig"), 1), Is.EqualTo(text));

    [Test]
    public async Task Kept_items_are_followed_into_the_next_source_by_their_key()
    {
        var session = await OpenAsync(Fruit(true, "apple", "fig", "pear"), "$selection$=1");
        session.SelectedItems.KeepOnly();
        await session.LoadAsync(Fruit(true, "kiwi", "lime", "fig"));
        Assert.That(session.State.ToString(), Is.EqualTo("$only$=2"));
    }

    private static PivotCollection Fruit(bool hasKey, params string[] names) =>
        new PivotCollectionBuilder<string>()
            .Add(
                new("Name", PivotPropertyType.Text)
                {
                    Options = hasKey ? PivotPropertyOptions.Key : PivotPropertyOptions.CanFilter,
                },
                name => name
            )
            .Add(new("Length", PivotPropertyType.Number), name => name.Length)
            .Build(names);

    private static async Task<PivotSession> OpenAsync(PivotCollection collection, string state)
    {
        var session = new PivotSession(null) { State = ViewerState.Parse(state) };
        await session.LoadAsync(collection);
        return session;
    }

    private static async Task<string> SaveAsync(PivotCollection collection, int count)
    {
        var session = await OpenAsync(collection, "");
        session.SelectedItems.Set(collection.Skip(1).Take(count));
        return session.State.ToString();
    }
}
