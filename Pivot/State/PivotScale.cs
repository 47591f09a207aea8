namespace Footlight.Pivot;

/// <summary>How a property's numbers are spread along an axis, over the graph's columns, or over the colours.</summary>
public enum PivotScale
{
    /// <summary>Linear, unless most of the numbers would then be crowded together.</summary>
    Automatic,

    /// <summary>In equal steps.</summary>
    Linear,

    /// <summary>In equal ratios. Zero and negative numbers have their places too.</summary>
    Logarithmic,

    /// <summary>In steps of about the same number of items. An axis takes it as logarithmic.</summary>
    Quantile,
}

/// <summary>What the height of the graph's columns stands for.</summary>
public enum PivotAggregate
{
    /// <summary>The number of items.</summary>
    Count,

    /// <summary>The sum of <see cref="ViewerState.SizeBy"/>.</summary>
    Sum,

    /// <summary>The mean of <see cref="ViewerState.SizeBy"/>, over the items that have it.</summary>
    Mean,
}
