using SkiaSharp;

namespace Footlight.Pivot.Tests;

/// <summary>Each vector kernel against a plain scalar version.</summary>
[Category("Simd")]
public class SimdTests
{
    [Test]
    public void Marking_a_range_of_keys([Values(0, 1, 63, 64, 65, 1000)] int count)
    {
        var random = new Random(count);
        long[] keys =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => random.Next(8) == 0 ? ScalarColumn.Missing : (long)random.Next(-9, 10) << 33),
        ];
        foreach (
            var range in new KeyRange[]
            {
                new(-3L << 33, 4L << 33),
                new(KeyRange.Lowest, 0),
                new(ScalarColumn.Missing, ScalarColumn.Missing),
                new(5, 4),
            }
        )
        {
            var bits = new ulong[Bits.WordsFor(count)];
            range.Mark(keys, bits);
            Assert.That(
                Enumerable.Range(0, bits.Length * 64).Where(index => Bits.Get(bits, index) == 1),
                Is.EqualTo(
                    Enumerable.Range(0, count).Where(index => keys[index] >= range.First && keys[index] <= range.Last)
                )
            );
        }
    }

    [Test]
    public void Placing_and_projecting_cards([Values(-1, 0.1, 0.5, 0.9, 2)] double time, [Values] bool isStaggered)
    {
        var random = new Random(5);
        var flight = new Flight(Flight.Batch, 7, Easing.InOut(0, 1), isStaggered);
        var cells = default(CellBatch);
        for (var card = 0; card < Flight.Batch; card++)
        {
            flight.FromX[card] = random.Next(500);
            flight.FromY[card] = random.Next(500);
            flight.FromWidths![card] = random.Next(30);
            flight.ToX[card] = random.Next(500);
            flight.ToY[card] = random.Next(500);
        }
        flight.Place(time, 0, ref cells);
        var visible = cells.Project(
            new Projection(new Camera(100.1, 50.2, 1.5), 2, new CardShape(1)),
            SKRect.Create(700, 600)
        );

        for (var card = 0; card < Flight.Batch; card++)
        {
            var progress = flight.Easing.ProgressAt(
                isStaggered ? (time - Flight.DelayOf(card)) / (1 - Flight.Stagger) : time
            );
            var x = (double.Lerp(flight.FromX[card], flight.ToX[card], progress) - 100.1) * 3;
            var y = (double.Lerp(flight.FromY[card], flight.ToY[card], progress) - 50.2) * 3;
            var width = double.Lerp(flight.FromWidths![card], 7, progress) * 3;
            Assert.That(
                new double[] { cells.X[card], cells.Y[card], cells.Width[card] },
                Is.EqualTo(new[] { x, y, width }).Within(0.01)
            );
            Assert.That((visible >> card & 1) == 1, Is.EqualTo(x <= 700 && y <= 600 && x + width > 0 && y + width > 0));
        }
    }

    [Test]
    public void Filling_specks([Values(0.3f, 1f, 1.4f, 2.5f)] float width, [Values(0.5, 1, 2)] double aspectRatio)
    {
        var random = new Random(6);
        var shape = new CardShape(aspectRatio);
        var cells = default(CellBatch);
        byte[] shades = [.. Enumerable.Range(0, Flight.Batch).Select(lane => (byte)lane)];
        uint[] colors = [.. Enumerable.Range(1, 256).Select(color => (uint)color)];
        for (var lane = 0; lane < Flight.Batch; lane++)
        {
            cells.X[lane] = 7 + random.NextSingle() * 26;
            cells.Y[lane] = 17 + random.NextSingle() * 26;
            cells.Width[lane] = width;
        }
        var frame = new Pixmap(20, 20);
        var expected = new Pixmap(20, 20);
        var band = new SKRectI(10, 24, 30, 36);
        var blitter = new Blitter();
        blitter.Begin(frame, new SKPointI(10, 20), band);
        var left = blitter.FillSpecks(ref cells, ~1UL, shape.CellRatio, shades, colors);

        for (var lane = 1; lane < Flight.Batch; lane++)
        {
            var rect = shape.PixelsOf(cells.X[lane], cells.Y[lane], width);
            var isSpeck = rect is { Width: <= 2, Height: <= 2 };
            Assert.That((left >> lane & 1) == 0, Is.EqualTo(isSpeck));
            for (var pixel = 0; pixel < 400 && isSpeck; pixel++)
            {
                if (rect.Contains(10 + pixel % 20, 20 + pixel / 20) && band.Contains(10 + pixel % 20, 20 + pixel / 20))
                    expected.Pixels[pixel] = colors[lane];
            }
        }
        Assert.That(frame.Pixels, Is.EqualTo(expected.Pixels));
    }

    [Test]
    public void Mixing_rows([Values(1, 7, 16, 45)] int length)
    {
        var random = new Random(length);
        uint[] first = Pixels(random, length);
        uint[] second = Pixels(random, length);
        uint[] weights = [.. first.Select(_ => (uint)random.Next(257))];
        uint[] result = new uint[length];
        PixelRows.Mix(first, second, weights, result);
        Assert.That(
            result,
            Is.EqualTo(
                first.Select(
                    (pixel, x) =>
                        Channels(shift =>
                            ((pixel >> shift & 255) * (256 - weights[x]) + (second[x] >> shift & 255) * weights[x])
                            / 256
                        )
                )
            )
        );
    }

    [Test]
    public void Laying_a_row_over_another(
        [Values(1, 7, 16, 450)] int length,
        [Values(0u, 1u, 100u, 255u, 256u)] uint opacity
    )
    {
        var random = new Random(length);
        uint[] source = Pixels(random, length);
        uint[] target = Pixels(random, length);
        uint[] before = [.. target];
        PixelRows.Over(source, opacity, target);
        for (var x = 0; x < length; x++)
        {
            var cover = (source[x] >> 24) / 255.0 * opacity / 256;
            for (var shift = 0; shift < 32; shift += 8)
                Assert.That(
                    (double)(target[x] >> shift & 255),
                    Is.EqualTo((source[x] >> shift & 255) * opacity / 256.0 + (before[x] >> shift & 255) * (1 - cover))
                        .Within(cover is 0 or 1 ? 0 : 3)
                );
        }
    }

    [Test]
    public void Scaling_a_picture([Values(17, 30, 41, 90)] int size)
    {
        var picture = new Pixmap(30, 30, [.. Pixels(new Random(7), 900).Select(pixel => pixel | 0xFF000000)]);
        var frame = new Pixmap(size - 3, size - 2);
        var blitter = new Blitter();
        blitter.Begin(frame, default, SKRectI.Create(frame.Width, frame.Height));
        blitter.Draw(picture, SKRectI.Create(-3, -2, size, size), PixelRows.Whole);

        double Source(int target) => Math.Clamp((target + 0.5) * 30 / size - 0.5, 0, 29);
        double Across(double x, int y) =>
            double.Lerp(picture.Row(y)[(int)x] & 255, picture.Row(y)[(int)Math.Ceiling(x)] & 255, x % 1);
        var errors = frame.Pixels.Select(
            (pixel, index) =>
                (Source(index % frame.Width + 3), Source(index / frame.Width + 2)) is var (x, y)
                    ? Math.Abs((pixel & 255) - double.Lerp(Across(x, (int)y), Across(x, (int)Math.Ceiling(y)), y % 1))
                    : 0
        );
        Assert.That(errors.Max(), Is.LessThan(4));
    }

    private static uint Channels(Func<int, uint> channel) =>
        channel(0) | channel(8) << 8 | channel(16) << 16 | channel(24) << 24;

    private static uint[] Pixels(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => random.Next(3) == 0 ? 255 * random.Next(2) : random.Next(256))
                .Select(alpha =>
                    Channels(shift => (uint)(shift == 24 || random.Next(4) == 0 ? alpha : random.Next(alpha + 1)))
                ),
        ];
}
