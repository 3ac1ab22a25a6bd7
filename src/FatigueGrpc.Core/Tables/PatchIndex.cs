using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// Remembers the patch last used in each bucket of the plane, so that nearly every cycle skips the search. It is only a hint.
/// Buckets follow the edges of the patches: sixteen strips to each band of rays, and eight to an octave of reserves.
/// </summary>
internal sealed class PatchIndex
{
    private const int StripsPerBand = 16;

    // The leading bits of a double are its logarithm, roughly. These keep 8 octaves of each coordinate.
    private const int RayShift = 42;
    private const int RaySteps = 8 << (52 - RayShift);
    private const int FirstRayStep = (1023 - 8) << (52 - RayShift);
    private const int ReserveShift = 49;
    private const int ReserveSteps = 8 << (52 - ReserveShift);

    private readonly ushort[] _stripOfStep = new ushort[2 * RaySteps];
    private readonly LevelPatch[] _patches;

    /// <param name="bandOf">The widest band of rays that a patch can have, around any ray.</param>
    public PatchIndex(Func<double, Band> bandOf)
    {
        var (band, bands) = (default(Band), 0);
        foreach (var side in (ReadOnlySpan<int>)[1, -1])
        {
            for (var step = 0; step < RaySteps; step++)
            {
                var ray = side * BitConverter.Int64BitsToDouble(((2L * (FirstRayStep + step)) + 1) << (RayShift - 1));
                (band, bands) = band.Contains(ray) ? (band, bands) : (bandOf(ray), bands + 1);
                _stripOfStep[StepOf(ray)] = (ushort)((bands - 1 + ((ray - band.From) / (band.To - band.From))) * StripsPerBand);
            }
        }

        _patches = new LevelPatch[((bands * StripsPerBand) + 1) * ReserveSteps];
        Array.Fill(_patches, LevelPatch.None);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LevelPatch At(double ray, double reserve) => _patches[BucketOf(ray, reserve)];

    public void Remember(double ray, double reserve, LevelPatch? patch)
    {
        if (patch is not null)
        {
            _patches[BucketOf(ray, reserve)] = patch;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepOf(double ray)
    {
        var bits = BitConverter.DoubleToUInt64Bits(ray);
        return ((int)(bits >> 63) * RaySteps) + Math.Clamp((int)(bits << 1 >> (RayShift + 1)) - FirstRayStep, 0, RaySteps - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketOf(double ray, double reserve) =>
        (_stripOfStep[StepOf(ray)] * ReserveSteps) + ((int)(BitConverter.DoubleToUInt64Bits(reserve) >> ReserveShift) & (ReserveSteps - 1));
}
