namespace Footlight.Pivot.Tests;

public class StateFuzzTests
{
    private static readonly string[] Seeds =
    [
        "Kind=EQ.ash&Kind=NULL&Price=GE.-5_LT.10.5&$view$=2&$facet0$=Price&$desc$=1",
        "Made=GE.1999-12-31_LE.2000-02-01T08%3A30%3A00.25&$color$=Made&$selection$=3&$view$=2&$facet0$=Made",
        "Name=GT.a%26b%3Dc%5Fd.e_LE.%C3%89lan&$search$=elm%201%uD83D&Tags=EQ.tag%203&Sizes=EQ.1&Stock=LT.7",
        "$view$=scatter&$x$=Price&$y$=Made&$size$=Stock&$xscale$=log&$only$=1.3-20&$selection$=3&$key$=~0123456789ab_7",
        "$view$=treemap&$facet0$=Price&$bins$=quantile&$aggregate$=sum&$size$=Price&$except$=0-4.9&$facets$=Made_Kind",
    ];

    private static readonly string[] Pieces =
    [
        "&",
        "=",
        "_",
        ".",
        "$",
        "%",
        "%u",
        "%00",
        "%E2",
        "\0",
        "\ud800",
        " ",
        "-",
        "EQ.",
        "GE.",
        "LT.",
        "NULL",
        "NaN",
        "Infinity",
        "-Infinity",
        "1e999",
        "5e-324",
        "1.7976931348623157e308",
        "2147483648",
        "0001-01-01",
        "9999-12-31T23:59:59.9999999",
        "$view$=",
        "$facet0$=",
        "$color$=",
        "&Made=",
        "&Price=",
        "&Stock=",
        "&Name=",
    ];

    [Test]
    public void Mutated_text_is_refused_cleanly_or_gives_a_state_that_survives_and_can_be_shown()
    {
        var iterations = Fuzz.Iterations(10_000);
        var random = new Random(4);
        var view = new PivotView(Row.Collect(Row.Many(random, 40)));
        var accepted = 0;
        for (var round = 0; round < iterations; round++)
        {
            var text = Seeds[round % Seeds.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
                text = Mutate(text, random);
            try
            {
                var state = ViewerState.Parse(text);
                if (ViewerState.Parse(state.ToString()) != state)
                    throw new InvalidOperationException("The state does not survive its text.");
                Show(view, state);
                accepted++;
            }
            catch (Exception error) when (error is not PivotException { Reason: PivotFailureReason.InvalidState })
            {
                Assert.Fail($"Round {round}, {PercentEncoding.Encode(text)}: {error}");
            }
            catch (PivotException refusal)
            {
                Assert.That(refusal.Message, Does.StartWith("The viewer state cannot be read at"));
            }
        }
        Assert.That(accepted, Is.InRange(iterations / 10, iterations * 9L / 10));
    }

    private static string Mutate(string text, Random random)
    {
        var start = random.Next(text.Length + 1);
        var value = text.IndexOf('.', start) + 1;
        var valueEnd = text.IndexOfAny(['&', '_'], value) is >= 0 and var stop ? stop : text.Length;
        var end = Math.Min(start + random.Next(6), text.Length);
        return random.Next(5) switch
        {
            0 => text.Remove(start, end - start),
            1 => text.Insert(start, ((char)random.Next(0x250)).ToString()),
            2 => text.Insert(random.Next(text.Length + 1), text[start..end]),
            3 => text[..value] + Pieces[random.Next(Pieces.Length)] + text[valueEnd..],
            _ => text[..start] + Pieces[random.Next(Pieces.Length)] + text[end..],
        };
    }

    /// <summary>All that a viewer works out from a state.</summary>
    private static void Show(PivotView view, ViewerState state)
    {
        view.State = state;
        if (
            view.State.View == PivotViewKind.Custom
            && view.Arrange(new LayoutSettings(new(300, 200), new CardShape(1))).Problem is { } problem
        )
            throw problem;
        foreach (var bucket in view.Buckets?.AsEnumerable() ?? [])
            _ = (
                bucket.Label(Vocabulary.English),
                bucket.Narrow(view.State),
                ItemFilter.Passes(view.Collection, view.State, 0)
            );
        foreach (
            var facet in view.Filters.Facets.Where(facet => !view.State.ConditionsOf(facet.Column.Property.Id).IsEmpty)
        )
        {
            var conditions = view.State.ConditionsOf(facet.Column.Property.Id);
            _ = (
                new CheckList(facet.Freeze(), conditions, byCount: true),
                FilterWording.Describe(facet.Column, conditions, Vocabulary.English)
            );
            if (facet.Column is not ScalarColumn column)
                continue;
            var scale = new RangeScale(column, facet.Groups.Bins!);
            var hull = scale.Hull(conditions);
            _ = (
                hull.Lower is { } low ? scale.Write(low, false) : "",
                hull.Upper is { } high ? scale.Write(high, true) : ""
            );
            if (scale.PositionsOf(hull) is not (>= 0, >= 0))
                throw new InvalidOperationException("A handle has no place.");
        }
    }
}
