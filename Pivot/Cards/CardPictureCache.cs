using System.Collections.Concurrent;
using System.Diagnostics;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Makes pictures of the cards that a scene will come to rest on, from the centre outwards, a few each frame and within
/// a memory budget. One thread works on it; any may read <see cref="Pictures"/>.
/// </summary>
internal sealed class CardPictureCache(
    ICardRenderer renderer,
    PhotoLoader? photos,
    long budget = CardPictureCache.DefaultBudget
)
{
    public const long DefaultBudget = 192 << 20;
    private const double FadeSeconds = 0.25;
    private const int WidestPicture = 4096;

    // A layout may pile cards on each other. Those past this many, or past this many screenfuls, stay plain colours.
    private const int MostPictures = 200_000;
    private const int MostScreens = 8;

    private ConcurrentDictionary<int, CardPicture> _pictures = [];
    private Queue<int> _work = [];
    private (Transition Cards, Camera Camera, bool AtRest)? _surveyed;
    private int _survey;
    private Dictionary<int, (int Level, SKSizeI Size)> _wanted = [];
    private bool _photosCame;

    public IReadOnlyDictionary<int, CardPicture> Pictures => _pictures;

    public long Bytes { get; private set; }

    /// <summary>Whether every card in view has its final picture.</summary>
    public bool IsComplete =>
        _surveyed is { AtRest: true } && _work.Count == 0 && !_photosCame && photos?.IsBusy != true;

    /// <summary>The time at which the last picture has faded in.</summary>
    public double FadesEnd { get; private set; } = Easing.None.End;

    /// <summary>Has an item's card drawn again, or with null every card.</summary>
    public void Invalidate(int? item = null)
    {
        if (item is null)
        {
            foreach (var picture in _pictures.Values)
                picture.IsStale = true;
        }
        else if (_pictures.TryGetValue(item.Value, out var picture))
        {
            picture.IsStale = true;
        }
        _surveyed = null;
    }

    /// <summary>
    /// Follows a change of the collection, given each earlier item's index now. Items that are gone keep their pictures
    /// to fly out with.
    /// </summary>
    public void Renumber(int[] destinations)
    {
        foreach (var item in _pictures.Keys.Where(item => item < 0))
            Remove(item);
        _pictures = new(_pictures.Select(entry => KeyValuePair.Create(destinations[entry.Key], entry.Value)));
        _surveyed = null;
    }

    /// <summary>Works for about the time allowed, and returns whether any picture changed.</summary>
    public bool Work(Scene scene, double now, bool fades, TimeSpan allowance)
    {
        var started = Stopwatch.GetTimestamp();
        var view = (scene.Cards, scene.Camera.To, AtRest: now >= scene.End);
        // A photo may have come at a size that was wanted earlier, so those that come are followed by one more look.
        var changed = false;
        if (_surveyed != view || (_photosCame && _work.Count == 0 && !photos!.IsBusy))
        {
            Survey(scene, view.AtRest);
            changed = view.AtRest && DropStale();
        }
        _surveyed = view;

        using var arrivals = (photos?.Arrivals ?? []).GetEnumerator();
        while (!changed || Stopwatch.GetElapsedTime(started) < allowance)
        {
            if (arrivals.MoveNext())
                Make(arrivals.Current, now, fades);
            else if (_work.TryDequeue(out var item))
                Make(item, now, fades);
            else
                break;
            changed = true;
        }
        if (Bytes > budget)
            Evict();
        return changed;
    }

    /// <summary>Lets every picture go, and cancels the loads. It fills again when next given work.</summary>
    public void Clear()
    {
        photos?.Want([]);
        foreach (var item in _pictures.Keys)
            Remove(item);
        _work = [];
        _surveyed = null;
    }

    private void Survey(Scene scene, bool atRest)
    {
        _work = [];
        _photosCame = false;
        _survey++;
        var cards = CardsInView(scene);
        _wanted = new(cards.Count);
        var wrongSize = new List<int>();
        var wantPhotos = new List<(int, int)>();
        foreach (var (item, level, size) in cards)
        {
            if (!_wanted.TryAdd(item, (level, size)))
                continue;
            if (_pictures.TryGetValue(item, out var picture))
                picture.LastSeen = _survey;
            var photoSize = PhotoLoader.SizeFor(Math.Max(size.Width, size.Height));
            if ((picture?.Photo.Size ?? 0) < photoSize)
                wantPhotos.Add((item, photoSize));
            if (picture is null || picture.IsStale || picture.Level != level)
                _work.Enqueue(item);
            else if (
                atRest
                    ? picture.Pixels.Width != size.Width
                    : Math.Abs(Math.Log2((double)picture.Pixels.Width / size.Width)) > 0.5
            )
                wrongSize.Add(item);
        }
        wrongSize.ForEach(_work.Enqueue);
        photos?.Want(wantPhotos);
    }

    /// <summary>The cards that will have pictures where the scene comes to rest, the middle ones first.</summary>
    private List<(int Item, int Level, SKSizeI Size)> CardsInView(Scene scene)
    {
        var wanted = new List<(int, int, SKSizeI)>();
        var widest = scene.WidestAtRest * scene.Scale;
        if (widest < scene.NarrowestPicture || PictureFor(widest) is not { } largest)
            return wanted;

        var view = SKRect.Create(scene.Layout.Size.Width * scene.Scale, scene.Layout.Size.Height * scene.Scale);
        var isUniform = scene.Layout.Cells.Widths.IsEmpty;
        var window = SKRect.Inflate(view, view.Width / 10, view.Height / 10);
        var cards = scene.CardsIn(window, double.MaxValue, scene.Scale, isUniform ? 0 : scene.NarrowestPicture);
        if (cards.Count > MostPictures)
            return wanted;
        var areaLeft = MostScreens * view.Width * view.Height;
        foreach (
            var card in cards.OrderBy(card =>
                Math.Abs(card.Pixels.MidX - view.MidX) + Math.Abs(card.Pixels.MidY - view.MidY)
            )
        )
        {
            if ((isUniform ? largest : PictureFor(card.CellWidth)) is not { } picture)
                continue;
            var shown = SKRect.Intersect(card.Pixels, window);
            areaLeft -= shown.Width * shown.Height;
            if (areaLeft < 0)
                break;
            wanted.Add((card.Item, picture.Level, picture.Size));
        }
        return wanted;

        (int Level, SKSizeI Size)? PictureFor(float cellWidth) =>
            renderer.LevelFor(cellWidth / scene.Scale * CardShape.Fill) is { } level
                ? (level, scene.Layout.Shape.PixelsOf(0, 0, Math.Min(cellWidth, WidestPicture)).Size)
                : null;
    }

    private void Make(int item, double now, bool fades)
    {
        _pictures.TryGetValue(item, out var old);
        var arrived = photos?.Take(item);
        _photosCame |= arrived is not null;
        if (!_wanted.TryGetValue(item, out var wanted))
            return;
        var (level, size) = wanted;
        var isCurrent = old is { IsStale: false } && old.Level == level && arrived is null;
        if (isCurrent && old!.Pixels.Width == size.Width)
            return;

        var photo = arrived is { } fresh
            ? fresh with
            {
                Pixels = fresh.Pixels ?? old?.Photo.Pixels,
            }
            : old?.Photo ?? default;
        var drawing = isCurrent ? old!.Drawing : renderer.Draw(item, level, photo.Pixels);
        var pixels = Pixmap.Paint(size.Width, size.Height, canvas => drawing.Draw(canvas, SKRect.Create(size)));
        var picture = new CardPicture(drawing, pixels, level, photo);
        if (isCurrent && now < old!.FadeIn.End)
            picture = old with { Pixels = pixels };
        else if (!isCurrent && fades)
            picture = picture with { FadeIn = Easing.InOut(now, FadeSeconds), Replaced = old?.Pixels };
        picture.LastSeen = _survey;
        _pictures[item] = picture;
        Bytes += picture.Bytes - (old?.Bytes ?? 0);
        FadesEnd = Math.Max(FadesEnd, picture.FadeIn.End);
        if (!isCurrent)
            old?.Drawing.Dispose();
    }

    /// <summary>A card that has become too small for a new picture must not go on showing one that is wrong.</summary>
    private bool DropStale()
    {
        int[] stale =
        [
            .. _pictures
                .Where(entry => entry.Value.IsStale && !_wanted.ContainsKey(entry.Key))
                .Select(entry => entry.Key),
        ];
        Array.ForEach(stale, Remove);
        return stale.Length > 0;
    }

    private void Evict()
    {
        foreach (
            var (item, _) in _pictures
                .Where(entry => entry.Value.LastSeen != _survey)
                .OrderBy(entry => entry.Value.LastSeen)
        )
        {
            if (Bytes <= budget / 4 * 3)
                break;
            Remove(item);
        }
    }

    private void Remove(int item)
    {
        if (!_pictures.TryRemove(item, out var picture))
            return;
        Bytes -= picture.Bytes;
        picture.Drawing.Dispose();
    }
}
