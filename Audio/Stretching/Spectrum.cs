using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Footlight.Audio;

/// <summary>One complex number for each bin. The count is a multiple of any vector's width.</summary>
internal sealed class Spectrum(int bins)
{
    public float[] Real { get; } = new float[bins];

    public float[] Imaginary { get; } = new float[bins];

    public void Clear()
    {
        Array.Clear(Real);
        Array.Clear(Imaginary);
    }

    public void SetProduct(Spectrum first, Spectrum second)
    {
        Clear();
        AddProduct(first, second, sign: 1);
    }

    /// <summary>Adds the first times the second's conjugate, whose angle is how far the first leads.</summary>
    public void AddCross(Spectrum first, Spectrum second) => AddProduct(first, second, sign: -1);

    private static Span<Vector<float>> Vectors(float[] values) =>
        MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProduct(Spectrum first, Spectrum second, float sign)
    {
        var real = Vectors(Real);
        var imaginary = Vectors(Imaginary);
        var a = Vectors(first.Real);
        var b = Vectors(first.Imaginary);
        var c = Vectors(second.Real);
        var d = Vectors(second.Imaginary);
        for (int i = 0; i < real.Length; i++)
        {
            var signed = sign * d[i];
            real[i] += a[i] * c[i] - b[i] * signed;
            imaginary[i] += a[i] * signed + b[i] * c[i];
        }
    }
}
