using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FatigueGrpc.Core.Counting;

/// <summary>Turns counted cycles into columns, which vector arithmetic needs.</summary>
internal static class CycleColumns
{
    public static void Split(ReadOnlySpan<CountedCycle> cycles, Span<double> max, Span<double> min, Span<double> count)
    {
        var done = 0;
        if (Avx.IsSupported)
        {
            var rows = MemoryMarshal.Cast<CountedCycle, Vector256<double>>(cycles);
            ref var maxima = ref MemoryMarshal.GetReference(max[..cycles.Length]);
            ref var minima = ref MemoryMarshal.GetReference(min[..cycles.Length]);
            ref var counts = ref MemoryMarshal.GetReference(count[..cycles.Length]);
            for (; done + 4 <= rows.Length; done += 4)
            {
                // A row is the start's stress and sample, then the end's. The sign of the end's sample marks a half cycle.
                ref var row = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), done);
                var (a, b, c, d) = (row, Unsafe.Add(ref row, 1), Unsafe.Add(ref row, 2), Unsafe.Add(ref row, 3));
                var (first, second) = (Avx.UnpackLow(a, b), Avx.UnpackLow(c, d));
                var (starts, ends) = (Avx.Permute2x128(first, second, 0x20), Avx.Permute2x128(first, second, 0x31));
                var endSamples = Avx.Permute2x128(Avx.UnpackHigh(a, b), Avx.UnpackHigh(c, d), 0x31);
                Avx.Max(starts, ends).StoreUnsafe(ref maxima, (nuint)done);
                Avx.Min(starts, ends).StoreUnsafe(ref minima, (nuint)done);
                Avx.BlendVariable(Vector256<double>.One, Vector256.Create(0.5), endSamples).StoreUnsafe(ref counts, (nuint)done);
            }
        }

        for (; done < cycles.Length; done++)
        {
            (max[done], min[done], count[done]) = (cycles[done].Max, cycles[done].Min, cycles[done].Count);
        }
    }
}
