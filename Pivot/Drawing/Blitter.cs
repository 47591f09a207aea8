using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Footlight.Pivot;

/// <summary>Writes cards into one band of a frame. Each thread has its own, and no two touch the same row.</summary>
internal sealed class Blitter
{
    private const int NarrowestSmoothed = 16;
    private const int NarrowestSmoothedInFlight = 40;

    // Each speck's first pixel, above a bit for being two wide and a bit for being two high.
    private readonly List<(int Corner, uint Color)> _held = [];

    private Pixmap _frame = new(0, 0);
    private SKPointI _origin;
    private uint[] _scratch = [];

    /// <summary>The pixels that may be written, in the coordinates that cards are given in.</summary>
    public SKRectI Band { get; private set; }

    /// <summary>Aims at a band of a frame whose first pixel is at <paramref name="origin"/>.</summary>
    public void Begin(Pixmap frame, SKPointI origin, SKRectI band)
    {
        _frame = frame;
        _origin = origin;
        Band = band;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(SKRectI rect, uint color)
    {
        var left = Math.Max(rect.Left, Band.Left);
        var right = Math.Min(rect.Right, Band.Right);
        var bottom = Math.Min(rect.Bottom, Band.Bottom);
        for (var y = Math.Max(rect.Top, Band.Top); y < bottom && left < right; y++)
        {
            var row = Row(y, left, right - left);
            if (row.Length > 4)
                row.Fill(color);
            else
                row[0] = row[(row.Length - 1) >> 1] = row[row.Length >> 1] = row[^1] = color;
        }
    }

    /// <summary>
    /// Draws those cards of a batch that are at most two pixels each way, as <see cref="CardShape.PixelsOf"/> would,
    /// and returns the rest. Each is four stores, some to the same pixel, and no branch. Those that are
    /// <paramref name="held"/> wait for <see cref="FillHeldSpecks"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong FillSpecks(
        ref CellBatch cells,
        ulong cards,
        float cellRatio,
        ReadOnlySpan<byte> shades,
        uint[] pixelOfShade,
        ulong held = 0,
        uint[]? heldPixelOfShade = null
    )
    {
        Unsafe.SkipInit(out Lanes<int> corners);
        Unsafe.SkipInit(out Lanes<int> rightSteps);
        Unsafe.SkipInit(out Lanes<int> downSteps);
        var one = Vector<int>.One;
        var stride = _frame.Width;
        var band = Band;
        ulong specks = 0;
        ulong inBand = 0;
        for (nuint lane = 0; lane < Flight.Batch; lane += (nuint)Vector<float>.Count)
        {
            var x = Vector.LoadUnsafe(ref cells.X[0], lane);
            var y = Vector.LoadUnsafe(ref cells.Y[0], lane);
            var width = Vector.LoadUnsafe(ref cells.Width[0], lane);
            var left = Round(x);
            var top = Round(y);
            var right = Vector.Max(Round(x + width) - one, left);
            var bottom = Vector.Max(Round(y + width * cellRatio) - one, top);
            specks |= Bits.OfLanes(Vector.LessThanOrEqual(Vector.Max(right - left, bottom - top), one)) << (int)lane;

            left = Vector.Max(left, new Vector<int>(band.Left));
            right = Vector.Min(right, new Vector<int>(band.Right - 1));
            top = Vector.Max(top, new Vector<int>(band.Top));
            bottom = Vector.Min(bottom, new Vector<int>(band.Bottom - 1));
            inBand |=
                Bits.OfLanes(Vector.LessThanOrEqual(left, right) & Vector.LessThanOrEqual(top, bottom)) << (int)lane;
            ((top - new Vector<int>(_origin.Y)) * stride + left - new Vector<int>(_origin.X)).StoreUnsafe(
                ref corners[0],
                lane
            );
            (right - left).StoreUnsafe(ref rightSteps[0], lane);
            ((bottom - top) * stride).StoreUnsafe(ref downSteps[0], lane);
        }

        var pixels = _frame.Pixels;
        for (var rest = cards & specks & inBand & held; rest != 0; rest &= rest - 1)
        {
            var lane = BitOperations.TrailingZeroCount(rest) & (Flight.Batch - 1);
            var corner = (corners[lane] << 2) | (rightSteps[lane] << 1) | (downSteps[lane] != 0 ? 1 : 0);
            _held.Add((corner, heldPixelOfShade![shades[lane]]));
        }
        for (var rest = cards & specks & inBand & ~held; rest != 0; rest &= rest - 1)
        {
            var lane = BitOperations.TrailingZeroCount(rest) & (Flight.Batch - 1);
            var corner = corners[lane];
            var right = rightSteps[lane];
            var down = downSteps[lane];
            pixels[corner] =
                pixels[corner + right] =
                pixels[corner + down] =
                pixels[corner + down + right] =
                    pixelOfShade[shades[lane]];
        }
        return cards & ~specks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillHeldSpecks()
    {
        var pixels = _frame.Pixels;
        var stride = _frame.Width;
        foreach (var (packed, color) in CollectionsMarshal.AsSpan(_held))
        {
            var corner = packed >> 2;
            var right = (packed >> 1) & 1;
            var down = (packed & 1) * stride;
            pixels[corner] = pixels[corner + right] = pixels[corner + down] = pixels[corner + down + right] = color;
        }
        // The room for a million is kept only while it is in use.
        if (_held.Count == 0)
            _held.Capacity = 0;
        _held.Clear();
    }

    /// <summary>
    /// Lays over the band its part of a picture of the whole frame. Opaque, it replaces what is there.
    /// </summary>
    public void DrawFrame(Pixmap picture, uint opacity)
    {
        for (var y = Band.Top; y < Band.Bottom; y++)
        {
            var source = picture.Row(y - _origin.Y);
            if (opacity == PixelRows.Whole)
                source.CopyTo(Row(y, Band.Left, Band.Width));
            else
                PixelRows.Over(source, opacity, Row(y, Band.Left, Band.Width));
        }
    }

    /// <summary>Lays a picture over a rectangle: copied if the sizes agree, and otherwise scaled.</summary>
    /// <remarks>A small card in flight is too quick for the eye to miss its smoothing.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Pixmap picture, SKRectI rect, uint opacity, bool isFlying = false)
    {
        var shown = new SKRectI(
            Math.Max(rect.Left, Band.Left),
            Math.Max(rect.Top, Band.Top),
            Math.Min(rect.Right, Band.Right),
            Math.Min(rect.Bottom, Band.Bottom)
        );
        if (shown.Width <= 0 || shown.Height <= 0)
            return;
        if (picture.Width != rect.Width || picture.Height != rect.Height)
        {
            if (isFlying && opacity == PixelRows.Whole && rect.Width < NarrowestSmoothedInFlight)
                DrawNearest(picture, rect, shown);
            else
                DrawScaled(picture, rect, shown, opacity);
            return;
        }
        for (var y = shown.Top; y < shown.Bottom; y++)
            PixelRows.Over(
                picture.Row(y - rect.Top)[(shown.Left - rect.Left)..],
                opacity,
                Row(y, shown.Left, shown.Width)
            );
    }

    /// <summary>Scales without smoothing, which takes a fraction of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawNearest(Pixmap picture, SKRectI rect, SKRectI shown)
    {
        const uint Opaque = 0xFF000000;
        var across = ((long)picture.Width << 16) / rect.Width;
        var down = ((long)picture.Height << 16) / rect.Height;
        var firstColumn = (shown.Left - rect.Left) * across + across / 2;
        for (var y = shown.Top; y < shown.Bottom; y++)
        {
            var source = picture.Row((int)(((y - rect.Top) * down + down / 2) >> 16));
            var column = firstColumn;
            foreach (ref var target in Row(y, shown.Left, shown.Width))
            {
                var pixel = source[(int)(column >> 16)];
                target = pixel >= Opaque ? pixel : PixelRows.Over(pixel, PixelRows.Whole, target);
                column += across;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawScaled(Pixmap picture, SKRectI rect, SKRectI shown, uint opacity)
    {
        // Rows are padded to whole vectors.
        var length = (shown.Width + Vector<uint>.Count - 1) & -Vector<uint>.Count;
        if (_scratch.Length < 8 * length)
            _scratch = new uint[16 * length];
        Span<uint> Scratch(int index) => _scratch.AsSpan(index * length, length);
        Span<uint> columns = Scratch(0);
        Span<uint> across = Scratch(1);
        Span<uint> down = Scratch(2);
        Span<uint> lefts = Scratch(3);
        Span<uint> rights = Scratch(4);
        Span<uint> mixed = Scratch(5);
        for (var x = 0; x < shown.Width; x++)
            (columns[x], across[x]) = Sample(shown.Left - rect.Left + x, rect.Width, picture.Width);

        // The last two of the picture's rows to be scaled across, the even one and the odd one.
        Span<int> scaled = [-1, -1];
        for (var y = shown.Top; y < shown.Bottom; y++)
        {
            var (above, weight) = Sample(y - rect.Top, rect.Height, picture.Height);
            if (rect.Width < NarrowestSmoothed)
            {
                var nearest = picture.Row((int)(above + (weight >> 7)));
                for (var x = 0; x < shown.Width; x++)
                    mixed[x] = nearest[(int)(columns[x] + (across[x] >> 7))];
            }
            else
            {
                var below = Math.Min((int)above + 1, picture.Height - 1);
                for (var row = (int)above; row <= below; row++)
                {
                    if (scaled[row & 1] == row)
                        continue;
                    Gather(picture.Row(row), columns[..shown.Width], lefts, rights);
                    PixelRows.Mix(lefts, rights, across, Scratch(6 + (row & 1)));
                    scaled[row & 1] = row;
                }
                down.Fill(weight);
                PixelRows.Mix(Scratch(6 + ((int)above & 1)), Scratch(6 + (below & 1)), down, mixed);
            }
            PixelRows.Over(mixed, opacity, Row(y, shown.Left, shown.Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<uint> row, ReadOnlySpan<uint> columns, Span<uint> lefts, Span<uint> rights)
    {
        for (var x = 0; x < columns.Length; x++)
        {
            lefts[x] = row[(int)columns[x]];
            rights[x] = row[Math.Min((int)columns[x] + 1, row.Length - 1)];
        }
    }

    /// <summary>
    /// The source pixel at or before the centre of a target pixel, and the weight of the one after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (uint Index, uint Weight) Sample(int target, int targetLength, int sourceLength)
    {
        var place = (uint)
            Math.Clamp(
                (int)(((target + 0.5f) * sourceLength / targetLength - 0.5f) * 256),
                0,
                (sourceLength - 1) * 256
            );
        return (place >> 8, place & 255);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Round(Vector<float> values) =>
        Vector.ConvertToInt32Native(Vector.Floor(values + new Vector<float>(0.5f)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<uint> Row(int y, int left, int width) =>
        _frame.Pixels.AsSpan((y - _origin.Y) * _frame.Width + left - _origin.X, width);
}
