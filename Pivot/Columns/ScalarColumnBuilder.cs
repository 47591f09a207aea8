namespace Footlight.Pivot;

/// <summary>Builds a column of numbers, or one of dates.</summary>
internal sealed class ScalarColumnBuilder(int capacity = 0) : ColumnBuilder<long>(ScalarColumn.Missing, capacity)
{
    /// <summary>Whether NaN or an infinity was added. They count as no value.</summary>
    public bool MetNonFinite { get; private set; }

    /// <summary>Adds a value to the current item of a number property.</summary>
    public void Add(double number)
    {
        if (double.IsFinite(number))
            AddSlot(ScalarColumn.ToKey(number));
        else
            MetNonFinite = true;
    }

    /// <summary>Adds a value to the current item of a date property, as its clock reads: its kind is ignored.</summary>
    public void Add(DateTime date) => AddSlot(date.Ticks);

    /// <summary>Adds a value by its key in a <see cref="ScalarColumn"/>.</summary>
    public void AddKey(long key)
    {
        if (key != ScalarColumn.Missing)
            AddSlot(key);
    }

    public override ScalarColumn Build(PivotProperty property) => new(property, Count, Starts, TakeSlots());
}
