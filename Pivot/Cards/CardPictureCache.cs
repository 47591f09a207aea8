using System.Collections.Concurrent;
using System.Diagnostics;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>
/// Makes pictures of the cards that a scene will come to rest on, from the centre outwards, a few each frame and within a memory budget.
/// One thread works on it; any may read <see cref="Pictures"/>.
/// </summary>
internal sealed class CardPictureCache(ICardArtist artist, PhotoLoader? photos, long budget = CardPictureCache.DefaultBudget)
{
    public const long DefaultBudget = 192 << 20;
    private const double FadeSeconds = 0.25;
    private const int WidestPicture = 4096;

    private ConcurrentDictionary<int, CardPicture> _pictures = [];
    private Queue<int> _work = [];
    private (Transition Cards, Camera Camera, bool AtRest)? _surveyed;
    private int _survey;
    private int _level;
    private SKSizeI _size;
    private bool _photosCame;

    public IReadOnlyDictionary<int, CardPicture> Pictures => _pictures;

    public long Bytes { get; private set; }

    /// <summary>Whether the cards have pictures at the size that they are coming to.</summary>
    public bool IsInUse { get; private set; }

    /// <summary>Whether every card in view has its final picture.</summary>
    public bool IsComplete => _surveyed is { AtRest: true } && _work.Count == 0 && !_photosCame && photos?.IsBusy != true;

    /// <summary>The time at which the last picture has faded in.</summary>
    public double FadesEnd { get; private set; } = Easing.None.End;

    /// <summary>Has an item's card drawn again, or with null every card.</summary>
    public void Invalidate(int? item = null)
    {
        foreach (var picture in item is { } one ? (_pictures.TryGetValue(one, out var found) ? [found] : []) : _pictures.Values)
            picture.IsStale = true;
        _surveyed = null;
    }

    /// <summary>Follows a change of the collection, given as <see cref="ItemMatcher.Destinations"/>. Items that are gone keep their pictures to fly out with.</summary>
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
        var view = (scene.Cards, scene.Camera.To, now >= scene.End);
        // A photo may have come at a size that was wanted earlier, so those that come are followed by one more look.
        if (_surveyed != view || (_photosCame && _work.Count == 0 && !photos!.IsBusy))
            Survey(scene, view.Item3);
        _surveyed = view;

        var changed = false;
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
        (_work, _surveyed) = ([], null);
    }

    private void Survey(Scene scene, bool atRest)
    {
        (_work, _photosCame) = ([], false);
        _survey++;
        var cell = scene.Layout.CellWidth * (float)scene.Camera.To.Zoom;
        var level = cell * scene.Scale >= scene.NarrowestPicture ? artist.LevelFor(cell * CardShape.Fill) : null;
        IsInUse = level is not null;
        if (level is null)
        {
            photos?.Want([]);
            return;
        }
        (_level, _size) = (level.Value, scene.Layout.Shape.PixelsOf(0, 0, Math.Min(cell * scene.Scale, WidestPicture)).Size);

        var view = SKRect.Create(scene.Layout.Size.Width * scene.Scale, scene.Layout.Size.Height * scene.Scale);
        var cards = scene.CardsIn(SKRect.Inflate(view, view.Width / 10, view.Height / 10), double.MaxValue, scene.Scale);
        int[] items = [.. cards.OrderBy(card => Math.Abs(card.Pixels.MidX - view.MidX) + Math.Abs(card.Pixels.MidY - view.MidY)).Select(card => card.Item).Distinct()];

        var photoSize = PhotoLoader.SizeFor(Math.Max(_size.Width, _size.Height));
        var (wrongSize, wantPhotos) = (new List<int>(), new List<(int, int)>());
        foreach (var item in items)
        {
            if (_pictures.TryGetValue(item, out var picture))
                picture.LastSeen = _survey;
            if ((picture?.Photo.Size ?? 0) < photoSize)
                wantPhotos.Add((item, photoSize));
            if (picture is null || picture.IsStale || picture.Level != _level)
                _work.Enqueue(item);
            else if (atRest ? picture.Pixels.Width != _size.Width : Math.Abs(Math.Log2((double)picture.Pixels.Width / _size.Width)) > 0.5)
                wrongSize.Add(item);
        }
        wrongSize.ForEach(_work.Enqueue);
        photos?.Want(wantPhotos);
    }

    private void Make(int item, double now, bool fades)
    {
        _pictures.TryGetValue(item, out var old);
        var arrived = photos?.Take(item);
        _photosCame |= arrived is not null;
        var isCurrent = old is { IsStale: false } && old.Level == _level && arrived is null;
        if (!IsInUse || (isCurrent && old!.Pixels.Width == _size.Width))
            return;

        var photo = arrived is { } fresh ? fresh with { Pixels = fresh.Pixels ?? old?.Photo.Pixels } : old?.Photo ?? default;
        var drawing = isCurrent ? old!.Drawing : artist.Draw(item, _level, photo.Pixels);
        var pixels = Pixmap.Paint(_size.Width, _size.Height, canvas => drawing.Draw(canvas, SKRect.Create(_size)));
        var picture = isCurrent && now < old!.FadeIn.End ? old with { Pixels = pixels }
            : isCurrent || !fades ? new CardPicture(drawing, pixels, _level, photo)
            : new CardPicture(drawing, pixels, _level, photo) { FadeIn = Easing.InOut(now, FadeSeconds), Replaced = old?.Pixels };
        picture.LastSeen = _survey;
        _pictures[item] = picture;
        Bytes += picture.Bytes - (old?.Bytes ?? 0);
        FadesEnd = Math.Max(FadesEnd, picture.FadeIn.End);
        if (!isCurrent)
            old?.Drawing.Dispose();
    }

    private void Evict()
    {
        foreach (var (item, _) in _pictures.Where(entry => entry.Value.LastSeen != _survey).OrderBy(entry => entry.Value.LastSeen))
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
