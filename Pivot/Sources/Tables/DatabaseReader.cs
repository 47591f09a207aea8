using System.Data.Common;

namespace Footlight.Pivot;

/// <summary>Reads a database's rows. Text is still inferred, because SQLite keeps dates as text.</summary>
internal static class DatabaseReader
{
    public static RawTable Read(DbDataReader rows, Loading loading)
    {
        var table = new RawTable("row");
        var binary = new HashSet<string>();
        for (var field = 0; field < rows.FieldCount; field++)
            table.AddColumn(rows.GetName(field));
        while (rows.Read())
        {
            try
            {
                for (var field = 0; field < table.Columns.Count; field++)
                    Add(table.Columns[field], rows.GetValue(field));
                table.EndRow(table.RowCount + 1);
            }
            catch (PivotException failure)
            {
                throw failure.At(table.Line(table.RowCount + 1));
            }
            loading.Cancellation.ThrowIfCancellationRequested();
        }
        if (binary.Count > 0)
            loading.Warn($"Binary values were left out of {Wording.List(binary)}.");
        return table;

        void Add(RawColumn column, object? value)
        {
            if (value is byte[])
                binary.Add(column.Name);
            else if (value is Array several)
            {
                foreach (var each in several)
                    Add(column, each);
            }
            else if (TypedCell.From(value) is var cell)
                column.Add(table.RowCount, cell.Text, cell.Kind);
        }
    }
}
