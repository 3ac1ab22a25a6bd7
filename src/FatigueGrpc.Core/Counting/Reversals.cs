using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FatigueGrpc.Core.Counting;

/// <summary>Finds every reversal of a block of samples, 64 steps at a time, from bit masks of its rising and falling steps.</summary>
internal static class Reversals
{
    /// <summary>The steps that are taken at once.</summary>
    public const int Stretch = 64;

    /// <summary>How many more points than samples the output must hold, since points are written eight at a time.</summary>
    public const int Slack = 8;

    /// <summary>
    /// Writes the first sample, every peak and valley, and the extreme that the block ends on; so the points alternate. A plateau is
    /// named by its first sample. The block must be one sample and a whole number of stretches.
    /// </summary>
    public static int Find(ReadOnlySpan<double> stresses, long firstSample, Span<TurningPoint> points)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points.Length, stresses.Length + Slack);
        ref var samples = ref MemoryMarshal.GetReference(stresses);
        ref var output = ref MemoryMarshal.GetReference(points);

        // The first sample of the latest plateau, and whether the step into it rose. No bit equals the 2 that stands for "no step yet".
        var (extreme, rose, count) = ((nint)0, 2UL, (nint)0);
        for (nint start = 0; start + Stretch < stresses.Length; start += Stretch)
        {
            ref var stretch = ref Unsafe.Add(ref samples, start);
            var (rises, moves) = StepsOf(ref stretch);
            if (moves == 0)
            {
                continue;
            }

            rises = moves == ulong.MaxValue ? rises : FillFlats(rises, ~moves);
            Unsafe.Add(ref output, count) = new TurningPoint(Unsafe.Add(ref samples, extreme), firstSample + extreme);
            count += Unsafe.BitCast<bool, byte>((rises & 1) != rose);

            // A sample turns where the step out of it differs from the step into it. Flat steps at the end are not decided yet.
            var lastMove = BitOperations.Log2(moves);
            var turns = (rises ^ (rises << 1)) & ((2UL << lastMove) - 2);
            ref var next = ref Unsafe.Add(ref output, count);
            count += BitOperations.PopCount(turns);
            if (Avx512F.IsSupported && Vector512.IsHardwareAccelerated)
            {
                Compress(turns, ref stretch, firstSample + start, ref next);
            }
            else
            {
                Write(turns, ref stretch, firstSample + start, ref next);
            }

            (extreme, rose) = (start + lastMove + 1, (rises >> lastMove) & 1);
        }

        points[(int)count] = new TurningPoint(stresses[(int)extreme], firstSample + extreme);
        return (int)count + 1;
    }

    /// <summary>Bit i says whether the step from sample i to the next rises, and whether it moves at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Rises, ulong Moves) StepsOf(ref double stretch)
    {
        var (rises, flats) = (0UL, 0UL);
        Compare(ref stretch, 0, ref rises, ref flats);
        Compare(ref stretch, 8, ref rises, ref flats);
        Compare(ref stretch, 16, ref rises, ref flats);
        Compare(ref stretch, 24, ref rises, ref flats);
        Compare(ref stretch, 32, ref rises, ref flats);
        Compare(ref stretch, 40, ref rises, ref flats);
        Compare(ref stretch, 48, ref rises, ref flats);
        Compare(ref stretch, 56, ref rises, ref flats);
        return (rises, ~flats);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compare(ref double stretch, int first, ref ulong rises, ref ulong flats)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            var (before, after) = (Vector512.LoadUnsafe(ref stretch, (nuint)first), Vector512.LoadUnsafe(ref stretch, (nuint)first + 1));
            rises |= Vector512.GreaterThan(after, before).ExtractMostSignificantBits() << first;
            flats |= Vector512.Equals(after, before).ExtractMostSignificantBits() << first;
        }
        else
        {
            CompareFour(ref stretch, first, ref rises, ref flats);
            CompareFour(ref stretch, first + 4, ref rises, ref flats);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CompareFour(ref double stretch, int first, ref ulong rises, ref ulong flats)
    {
        var (before, after) = (Vector256.LoadUnsafe(ref stretch, (nuint)first), Vector256.LoadUnsafe(ref stretch, (nuint)first + 1));
        rises |= (ulong)Vector256.GreaterThan(after, before).ExtractMostSignificantBits() << first;
        flats |= (ulong)Vector256.Equals(after, before).ExtractMostSignificantBits() << first;
    }

    /// <summary>Gives each flat step the direction of the next move, which puts a turn on the first sample of its plateau.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FillFlats(ulong rises, ulong flats)
    {
        (rises, flats) = (rises | ((rises >> 1) & flats), flats & (flats >> 1));
        (rises, flats) = (rises | ((rises >> 2) & flats), flats & (flats >> 2));
        (rises, flats) = (rises | ((rises >> 4) & flats), flats & (flats >> 4));
        (rises, flats) = (rises | ((rises >> 8) & flats), flats & (flats >> 8));
        (rises, flats) = (rises | ((rises >> 16) & flats), flats & (flats >> 16));
        return rises | ((rises >> 32) & flats);
    }

    /// <summary>Packs the turns of each eight samples to the front of a vector, and writes all eight lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compress(ulong turns, ref double stretch, long firstSample, ref TurningPoint next)
    {
        var (samples, bits) = (Vector512.Create(firstSample) + Vector512<long>.Indices, Vector512.Create(turns).AsInt64());
        for (nuint first = 0; first < Stretch; first += 8)
        {
            var turning = ~Vector512.Equals(bits & Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), Vector512<long>.Zero);
            var stresses = Avx512F.Compress(Vector512<long>.Zero, turning, Vector512.LoadUnsafe(ref stretch, first).AsInt64());
            var positions = Avx512F.Compress(Vector512<long>.Zero, turning, samples);
            ref var lanes = ref Unsafe.As<TurningPoint, long>(ref next);
            Avx512F.PermuteVar8x64x2(stresses, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), positions).StoreUnsafe(ref lanes);
            Avx512F.PermuteVar8x64x2(stresses, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), positions).StoreUnsafe(ref lanes, 8);
            next = ref Unsafe.Add(ref next, (nuint)ulong.PopCount(turns & 0xFF));
            (turns, bits, samples) = (turns >> 8, bits >>> 8, samples + Vector512.Create(8L));
        }
    }

    /// <summary>Writes eight at a time, so that the loop's end is easier to predict. Past the last turn it writes sample 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(ulong turns, ref double stretch, long firstSample, ref TurningPoint next)
    {
        do
        {
            WriteOne(ref turns, ref stretch, firstSample, ref next);
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 1));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 2));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 3));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 4));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 5));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 6));
            WriteOne(ref turns, ref stretch, firstSample, ref Unsafe.Add(ref next, 7));
            next = ref Unsafe.Add(ref next, 8);
        }
        while (turns != 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteOne(ref ulong turns, ref double stretch, long firstSample, ref TurningPoint point)
    {
        var index = (nint)ulong.TrailingZeroCount(turns);
        point = new TurningPoint(Unsafe.Add(ref stretch, index), firstSample + index);
        turns &= turns - 1;
    }
}
