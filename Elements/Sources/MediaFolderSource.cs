using System.IO.Enumeration;
using Avalonia.Controls.Templates;
using Footlight.Pivot;

namespace Footlight.Elements;

/// <summary>
/// Reads a folder of photos, video and music as a collection. Its properties are Name, Kind, Date, Duration (seconds), Size (MB), Width, Height,
/// Codec, Folder, Artist, Album and Path. Thumbnails are made in the background as cards come into view.
/// </summary>
/// <param name="folder">The folder. Hidden files, files of other kinds and links to other folders are passed over.</param>
public sealed class MediaFolderSource(string folder) : CollectionSource
{
    private const double ListingShare = 0.05;

    private readonly string _folder = folder ?? throw new ArgumentNullException(nameof(folder));

    /// <summary>For <see cref="PivotViewer.DetailContentTemplate"/>: plays a folder's selected video or song, and adds nothing for any other item.</summary>
    public static IDataTemplate PlayerTemplate { get; } = new FuncDataTemplate<PivotItem>((item, _) =>
        item.Collection.Pictures is MediaThumbnails thumbnails && thumbnails.Files[item.Index] is { Kind: not MediaKind.Photo } file ? new DetailPlayer(file) : null);

    /// <summary>Whether the folders inside it are read too. True by default.</summary>
    public bool IncludesSubfolders { get; set; } = true;

    private protected override string Origin => _folder;

    private protected override Task<PivotCollection> ReadAsync(Loading loading)
    {
        var root = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Directory.Exists(_folder) ? Path.GetFullPath(_folder) : throw new DirectoryNotFoundException()));
        loading.BeginStage(ListingShare);
        var paths = List(root, loading);
        var (files, done) = (new FolderFile[paths.Count], 0);
        loading.BeginStage(1);
        Parallel.For(0, files.Length, loading.InParallel, index =>
        {
            files[index] = FolderFile.Read(paths[index], loading.Cancellation);
            loading.Advance(Interlocked.Increment(ref done), files.Length);
        });
        // TypeScript shares an ending with MPEG transport streams.
        files = Array.FindAll(files, file => file.Failure is null || Path.GetExtension(file.Path) is not (".ts" or ".mts"));

        if (files.Length == 0)
            loading.Warn("There are no photos, videos or songs in the folder.");
        if (Array.FindAll(files, file => file.Failure is not null) is [var first, ..] unread)
            loading.Warn($"{Wording.Count(unread.Length, "file")} cannot be read. {Wording.Printable(first.Failure!)}");
        var columns = Columns(files, root);
        return Task.FromResult(new PivotCollection(files.Length, columns)
        {
            Name = root.Name,
            TitleProperty = columns[0].Property,
            Pictures = new MediaThumbnails(files),
            Warnings = loading.TakeWarnings(),
        });
    }

    private static Column[] Columns(FolderFile[] files, DirectoryInfo root)
    {
        const PivotPropertyOptions Searched = PivotPropertyOptions.CanSearchText, Filtered = PivotPropertyOptions.CanFilter;
        return
        [
            Text("Name", file => Path.GetFileName(file.Path), Searched),
            Text("Kind", file => file.Kind.ToString(), Filtered),
            Scalar(new("Date", PivotPropertyType.DateTime), (builder, file) => builder.Add(file.Date.AddTicks(-(file.Date.Ticks % TimeSpan.TicksPerSecond)))),
            Number("Duration", "#,0.# s", file => file.Duration?.TotalSeconds),
            Number("Size", "#,0.### 'MB'", file => file.Bytes / 1e6),
            Number("Width", "0 px", file => file.Width),
            Number("Height", "0 px", file => file.Height),
            Text("Codec", file => file.Codec, Filtered | Searched),
            Text("Folder", file => Path.GetRelativePath(root.Parent?.FullName ?? root.FullName, Path.GetDirectoryName(file.Path)!), Filtered | Searched),
            Text("Artist", file => file.Artist, Filtered | Searched),
            Text("Album", file => file.Album, Filtered | Searched),
            Text("Path", file => file.Path, PivotPropertyOptions.Private),
        ];

        Column Text(string id, Func<FolderFile, string?> value, PivotPropertyOptions options)
        {
            var builder = new TextColumnBuilder(files.Length);
            Fill(builder, file => builder.Add(id == "Path" ? value(file) : CellText.Clean(value(file))));
            return builder.Build(new PivotProperty(id, PivotPropertyType.Text) { Options = builder.Pool.Count > 1 ? options : options & ~Filtered });
        }

        Column Number(string id, string format, Func<FolderFile, double?> value) => Scalar(
            new(id, PivotPropertyType.Number) { Format = format, Options = files.Any(file => value(file) is not null) ? Filtered : 0 },
            (builder, file) => builder.Add(Math.Round(value(file) ?? double.NaN, 3)));

        Column Scalar(PivotProperty property, Action<ScalarColumnBuilder, FolderFile> add)
        {
            var builder = new ScalarColumnBuilder(files.Length);
            Fill(builder, file => add(builder, file));
            return builder.Build(property);
        }

        void Fill(ColumnBuilder builder, Action<FolderFile> add)
        {
            foreach (var file in files)
            {
                add(file);
                builder.EndItem();
            }
        }
    }

    private List<string> List(DirectoryInfo root, Loading loading)
    {
        // Shows that the folder itself may be read. Those inside it that may not are passed over.
        _ = root.EnumerateFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = false }).Any();
        var listing = new FileSystemEnumerable<string>(root.FullName, (ref entry) => entry.ToFullPath(), new EnumerationOptions { RecurseSubdirectories = IncludesSubfolders })
        {
            ShouldRecursePredicate = (ref entry) => entry.ToFileSystemInfo().LinkTarget is null,
            ShouldIncludePredicate = (ref entry) =>
            {
                loading.Cancellation.ThrowIfCancellationRequested();
                return !entry.IsDirectory && FolderFile.KindOf(entry.FileName) is not null;
            },
        };
        var paths = listing.Take(PivotLimits.Items + 1).ToList();
        if (paths.Count > PivotLimits.Items)
            PivotLimits.ThrowTooManyItems();
        paths.Sort(StringComparer.OrdinalIgnoreCase);
        return paths;
    }
}
