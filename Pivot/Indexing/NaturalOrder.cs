using System.Globalization;
using System.Runtime.CompilerServices;

namespace Footlight.Pivot;

/// <summary>
/// The order in which a column's texts are shown: months, weekdays, sizes and the like in their own, and any others
/// as <see cref="TextOrder"/> has them. A range in a state always follows that one.
/// </summary>
internal static class NaturalOrder
{
    private const int MostValues = 24;

    // The steps of a sequence are parted by commas, and a step's spellings by spaces or, if it has any, by bars.
    private static readonly string[] Sequences =
    [
        "january jan januar janvier enero janeiro gennaio januari,"
            + "february feb februar février febrero fevereiro febbraio februari,"
            + "march mar märz mars marzo março maart,april apr avril abril aprile,may mai mayo maio maggio mei,"
            + "june jun juni juin junio junho giugno,july jul juli juillet julio julho luglio,"
            + "august aug août agosto augustus,september sep sept septembre septiembre setembro settembre,"
            + "october oct oktober octobre octubre outubro ottobre,november nov novembre noviembre novembro,"
            + "december dec dezember décembre diciembre dezembro dicembre",
        "monday mon mo montag lundi lunes lunedì maandag,tuesday tue tues tu dienstag mardi martes martedì dinsdag,"
            + "wednesday wed we mittwoch mercredi miércoles mercoledì woensdag,"
            + "thursday thu thur thurs th donnerstag jeudi jueves giovedì donderdag,"
            + "friday fri fr freitag vendredi viernes venerdì vrijdag,"
            + "saturday sat sa samstag samedi sábado sabato zaterdag,"
            + "sunday sun su sonntag dimanche domingo domenica zondag",
        "spring,summer,autumn fall,winter",
        "dawn,morning,day noon midday,afternoon,dusk,evening,night",
        "breakfast,brunch,lunch,dinner,supper",
        "xxs,xs,s,m,l,xl,xxl 2xl,xxxl 3xl",
        "tiny,extra small|,small,medium,large,extra large|,huge",
        "none,very low|,low minor mild,medium moderate,high major substantial,very high|,severe,critical",
        "very poor|very bad,poor bad,fair average,good,very good|,excellent",
        "strongly disagree|,disagree,somewhat disagree|,neutral|neither agree nor disagree,"
            + "somewhat agree|,agree,strongly agree|",
        "very dissatisfied|,dissatisfied,neutral,satisfied,very satisfied|",
        "never,rarely seldom,sometimes,often,usually,always",
        "first,second,third,fourth,fifth,sixth,seventh,eighth,ninth,tenth",
    ];

    private static readonly ConditionalWeakTable<TextColumn, int[]> Made = [];

    /// <summary>Every code but that of "no value".</summary>
    public static int[] CodesOf(TextColumn column) =>
        Made.GetValue(column, static column => Recognise(column) ?? TextOrder.Of(column).Codes);

    /// <summary>Whether the values have an order other than that of their names, declared or recognised.</summary>
    public static bool IsOrdinal(TextColumn column) => column.Property.SortOrder is not null || IsRecognised(column);

    public static bool IsRecognised(TextColumn column) =>
        column.CodeCount <= MostValues + 1 && CodesOf(column) != TextOrder.Of(column).Codes;

    /// <summary>A few values, such as "Unknown", may be outside the sequence. They follow it.</summary>
    private static int[]? Recognise(TextColumn column)
    {
        if (column.Property.SortOrder is not null || column.CodeCount is < 3 or > MostValues + 1)
            return null;
        var codes = TextOrder.Of(column).Codes;
        string[] names = [.. codes.Select(code => Excerpt.Of(column.Label(code), 40).Trim(' ', '.'))];
        foreach (var steps in StepsOfEachSequence())
        {
            int[] places =
            [
                .. names.Select(name => steps.FindIndex(step => step.Contains(name, StringComparer.OrdinalIgnoreCase))),
            ];
            var known = places.Count(place => place >= 0);
            if (known >= 2 && known * 4 >= places.Length * 3)
                return [.. codes.Index().OrderBy(code => (uint)places[code.Index]).Select(code => code.Item)];
        }
        return null;
    }

    private static IEnumerable<List<string[]>> StepsOfEachSequence()
    {
        foreach (var sequence in Sequences)
            yield return
            [
                .. sequence
                    .Split(',')
                    .Select(step => step.Split(step.Contains('|') ? '|' : ' ', StringSplitOptions.RemoveEmptyEntries)),
            ];

        var own = CultureInfo.CurrentCulture.DateTimeFormat;
        yield return
        [
            .. own.MonthNames.Zip(own.AbbreviatedMonthNames, (name, brief) => new[] { name, brief.TrimEnd('.') }),
        ];
        yield return
        [
            .. Enumerable
                .Range(1, 7)
                .Select(day => new[] { own.DayNames[day % 7], own.AbbreviatedDayNames[day % 7].TrimEnd('.') }),
        ];
    }
}
