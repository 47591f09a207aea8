namespace Footlight.Pivot;

/// <summary>Something that a <see cref="PivotCollection"/> can be read from.</summary>
public abstract class CollectionSource
{
    private protected CollectionSource()
    {
    }

    /// <summary>The file, folder or address, as a failure's message names it.</summary>
    private protected abstract string Origin { get; }

    /// <summary>Reads the collection on the thread pool. What was odd or ambiguous is in its <see cref="PivotCollection.Warnings"/>.</summary>
    /// <param name="progress">Receives rising values from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="PivotException">It cannot be read. The message names the file, the line and the cause.</exception>
    public async Task<PivotCollection> LoadAsync(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var loading = new Loading(progress, cancellationToken);
        try
        {
            var collection = await Task.Run(() => ReadAsync(loading), cancellationToken).ConfigureAwait(false);
            loading.Finish();
            return collection;
        }
        catch (Exception error) when (Failures.Translate(error) is { } failure)
        {
            throw new PivotException(failure.Reason, $"{Origin}: {failure.Message}", failure.InnerException);
        }
    }

    private protected abstract Task<PivotCollection> ReadAsync(Loading loading);
}
