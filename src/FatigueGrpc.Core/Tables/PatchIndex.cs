using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// Remembers the patch last used in each bucket of the plane, so that nearly every cycle skips the search. It is only a hint.
/// Buckets follow the edges of the patches: sixteen strips to each band of rays, and eight to an octave of reserves.
/// </summary>
internal sealed class PatchIndex
{
    private const int StripsPerBand = 16;

    // The leading bits of a double are its logarithm, roughly. These keep 8 octaves of each coordinate, and wrap around beyond.
    private const int RayShift = 44;
    private const int RaySteps = 2048;
    private const int ReserveShift = 49;
    private const int ReserveSteps = 64;

    private readonly int[] _stripOfStep = new int[2 * RaySteps];
    private readonly LevelPatch[] _patches;

    /// <param name="bandOf">The band of rays that is never wider than a patch can be, for any ray.</param>
    public PatchIndex(Func<double, Band> bandOf)
    {
        var bands = new Dictionary<Band, int>();
        for (var step = 0; step < _stripOfStep.Length; step++)
        {
            var size = Math.ScaleB(1 + (((step % 256) + 0.5) / 256), (step % RaySteps / 256) - 8);
            var ray = step < RaySteps ? size : -size;
            var band = bandOf(ray);
            bands.TryAdd(band, bands.Count);
            _stripOfStep[StepOf(ray)] = (bands[band] * StripsPerBand) + (int)((ray - band.From) / (band.To - band.From) * StripsPerBand);
        }

        _patches = new LevelPatch[((bands.Count * StripsPerBand) + 1) * ReserveSteps];
        Array.Fill(_patches, LevelPatch.None);
    }

    public LevelPatch this[double ray, double reserve]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _patches[BucketOf(ray, reserve)];
        set => _patches[BucketOf(ray, reserve)] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepOf(double ray)
    {
        var bits = BitConverter.DoubleToUInt64Bits(ray);
        return ((int)(bits >> 63) * RaySteps) + ((int)(bits >> RayShift) & (RaySteps - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketOf(double ray, double reserve) =>
        (_stripOfStep[StepOf(ray)] * ReserveSteps) + ((int)(BitConverter.DoubleToUInt64Bits(reserve) >> ReserveShift) & (ReserveSteps - 1));
}
