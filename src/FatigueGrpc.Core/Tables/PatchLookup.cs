using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// A stretch of cycles on its way through a table: located by vectors, evaluated one by one in their patches, and written out by
/// vectors again.
/// </summary>
internal struct PatchLookup
{
    public const int Capacity = 128;

    private Column<byte> _withoutPatch;
    private Column<double> _rays;
    private Column<double> _reserves;
    private Column<double> _logLives;
    private Column<float> _exponents;
    private Column<float> _scatters;
    private Column<float> _testedFrom;
    private Column<float> _testedTo;
    private LifeAssumptions _assumptions;

    public int Length { get; private set; }

    /// <summary>How many cycles still need their level computed exactly.</summary>
    public int WithoutPatchCount { get; private set; }

    public readonly (double Ray, double Reserve) this[int index] => (_rays[index], _reserves[index]);

    public readonly int WithoutPatch(int index) => _withoutPatch[index];

    /// <summary>Locates the cycles from <paramref name="start"/> on. A ripple is put on the ray 0, which no patch contains.</summary>
    public void Begin(LevelBatch batch, int start, CyclePlane plane, double ripple)
    {
        Length = Math.Min(Capacity, batch.Length - start);
        WithoutPatchCount = 0;
        _assumptions = LifeAssumptions.None;
        for (var i = 0; i < Length; i += Vector<double>.Count)
        {
            var (max, min) = (new Vector<double>(batch.Max, start + i), new Vector<double>(batch.Min, start + i));
            var (ray, reserve, share) = plane.Locate(max, min);
            (ray & Vector.GreaterThan<double>(max - min, Vector.Create(ripple))).CopyTo(_rays[i..]);
            reserve.CopyTo(_reserves[i..]);
            share.CopyTo(batch.StressShare, start + i);
        }
    }

    /// <summary>Goes on until a cycle is not in the patch that the index names, and returns that cycle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int TakeRecent(PatchIndex recent, int first)
    {
        var i = first;
        for (; i < Length; i++)
        {
            var (patch, point) = (recent.At(_rays[i], _reserves[i]), Vector128.Create(_rays[i], _reserves[i]));
            if (!patch.Contains(point))
            {
                break;
            }

            Evaluate(i, patch, point);
        }

        return i;
    }

    public void Take(int index, LevelPatch? patch)
    {
        Evaluate(index, patch ?? LevelPatch.None, Vector128.Create(_rays[index], _reserves[index]));
        if (patch is null)
        {
            _withoutPatch[WithoutPatchCount++] = (byte)index;
        }
    }

    public void WriteTo(LevelBatch batch, int start)
    {
        batch.Assumptions |= _assumptions;
        for (var i = 0; i < Length; i += Vector<double>.Count)
        {
            var logLife = new Vector<double>(_logLives[i..]);
            var tested = Vector.GreaterThanOrEqual<double>(logLife, Widen(_testedFrom, i))
                & Vector.LessThanOrEqual<double>(logLife, Widen(_testedTo, i));
            Vector.MinNative(logLife, Vector.Create(LevelBatch.LongestLogLife)).CopyTo(batch.LogLife, start + i);
            Widen(_exponents, i).CopyTo(batch.DamageExponent, start + i);
            Widen(_scatters, i).CopyTo(batch.ScatterLog10, start + i);
            Vector.AndNot(Vector<double>.One, tested).CopyTo(batch.Extrapolated, start + i);
        }
    }

    private static Vector<double> Widen(ReadOnlySpan<float> column, int index) => Vector.WidenLower(new Vector<float>(column[index..]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate(int index, LevelPatch patch, Vector128<double> point)
    {
        _logLives[index] = patch.Evaluate(point, out var alongRay);
        _exponents[index] = alongRay[LevelPatch.Exponent];
        _scatters[index] = alongRay[LevelPatch.Scatter];
        _testedFrom[index] = alongRay[LevelPatch.TestedFrom];
        _testedTo[index] = alongRay[LevelPatch.TestedTo];
        _assumptions |= patch.Assumptions;
    }

    /// <summary>With room for the widest vector to be read from the last element on.</summary>
    [InlineArray(Capacity + 16)]
    private struct Column<T>
    {
        private T _first;
    }
}
