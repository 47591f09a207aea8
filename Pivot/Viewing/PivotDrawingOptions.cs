namespace Footlight.Pivot;

/// <summary>The theme and the words that <see cref="PivotView.DrawAsync"/> draws with.</summary>
public sealed class PivotDrawingOptions
{
    /// <summary>Whether to use the dark theme.</summary>
    public bool IsDark { get; init; }

    /// <summary>Which of a table's pages to draw, from 0. See <see cref="PivotView.CountPages"/>.</summary>
    public int Page
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>Stands for the items without a value.</summary>
    public string NoValue { get; init; } = "No value";

    /// <summary>Says how many items have no place in the view. {0} is their number.</summary>
    public string NotShown { get; init; } = "{0:N0} not shown: no value to plot";

    /// <summary>The title of the graph's axis of sums. {0} is the property's name.</summary>
    public string SumOf { get; init; } = "Sum of {0}";

    /// <summary>The title of the graph's axis of means.</summary>
    public string MeanOf { get; init; } = "Mean of {0}";

    /// <summary>Stands for the values without a colour or a column of their own.</summary>
    public string OtherValues { get; init; } = "Other";

    /// <summary>Stands for true, in a property of only true and false.</summary>
    public string True { get; init; } = bool.TrueString;

    /// <summary>Stands for false.</summary>
    public string False { get; init; } = bool.FalseString;
}
