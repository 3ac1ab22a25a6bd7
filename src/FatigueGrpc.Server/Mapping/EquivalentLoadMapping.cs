using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.EquivalentLoads;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Equivalent loads and load cases, between messages and Core. Errors name fields within the message that is passed.</summary>
internal static class EquivalentLoadMapping
{
    public static Residue ToCore(V1.Residue residue, Residue fallback = Residue.Half) =>
        residue == V1.Residue.Unspecified ? fallback : (Residue)residue;

    public static EquivalentLoadSettings ToCore(V1.EquivalentLoadSettings message, Residue fallback = Residue.Half) => new(
        message.Slopes,
        message.HasEquivalentCycles ? EquivalentCycles.Fixed(message.EquivalentCycles)
            : message.HasFrequencyHz ? EquivalentCycles.AtFrequency(message.FrequencyHz)
            : null,
        ToCore(message.Residue, fallback),
        message.Goodman is { } goodman ? FieldPaths.Required(goodman.HasUltimateLoad, goodman.UltimateLoad, "goodman.ultimate_load") : null,
        message.Goodman?.FixedMean ?? 0);

    public static V1.EquivalentLoad ToMessage(EquivalentLoad load)
    {
        var message = new V1.EquivalentLoad { Slope = load.Slope, Residue = (V1.Residue)load.Residue };
        load.Range.IfFinite(range => message.Range = range);
        load.EquivalentCycles.IfFinite(cycles => message.EquivalentCycles = cycles);
        load.SingleCycleRange.IfFinite(range => message.SingleCycleRange = range);
        return message;
    }

    public static Lifetime ToCore(V1.CombineLoadCasesRequest request) => new(
        FieldPaths.MapEach(request.Cases, "cases", ToCore),
        request.HasDesignLifeYears ? request.DesignLifeYears : null,
        request.Wind is { } wind ? ToCore(wind) : null,
        request.HasEquivalentCycles ? EquivalentCycles.Fixed(request.EquivalentCycles)
            : request.HasFrequencyHz ? EquivalentCycles.AtFrequency(request.FrequencyHz)
            : null,
        request.HasAllowedSum ? request.AllowedSum : 1);

    public static V1.CombineLoadCasesResponse ToMessage(Lifetime lifetime, V1.CombineLoadCasesRequest request)
    {
        var message = new V1.CombineLoadCasesResponse
        {
            EquivalentLoads = { lifetime.EquivalentLoads.Select(ToMessage) },
            Cases = { lifetime.Cases.Select((share, i) => ToMessage(share, request.Cases[i].Name)) },
            WindBins =
            {
                lifetime.WindBins.Select(
                    bin => new V1.WindBin { FromMPerS = bin.From, ToMPerS = bin.To, Probability = bin.Probability, Records = bin.Records }),
            },
            Warnings = { lifetime.Warnings.Select(WarningMapping.ToMessage) },
        };
        lifetime.DamageSum.IfFinite(sum =>
        {
            message.DamageSum = sum;
            message.DesignCheck = new()
            {
                DamageSum = sum,
                AllowedSum = lifetime.AllowedSum,
                Passed = lifetime.Passed,
                Overloaded = lifetime.Overloaded,
            };
            lifetime.DurationSeconds.IfFinite(seconds => message.DesignCheck.DurationSeconds = seconds);
            lifetime.LifeSeconds.IfFinite(seconds => message.DesignCheck.LifeSeconds = seconds);
        });
        lifetime.LifeYears.IfFinite(years => message.LifeYears = years);
        lifetime.CoveredHours.IfFinite(hours => message.CoveredHours = hours);
        lifetime.CoveredShare.IfFinite(share => message.CoveredShare = share);
        return message;
    }

    private static V1.LoadCaseShare ToMessage(LoadCaseShare share, string name)
    {
        var message = new V1.LoadCaseShare { Name = name, Repeats = share.Repeats, EquivalentLoadShares = { share.EquivalentLoadShares } };
        share.Hours.IfFinite(hours => message.Hours = hours);
        share.DamageShare.IfFinite(part => message.DamageShare = part);
        if (share.WindBin is { } bin)
        {
            message.WindBin = bin;
        }

        return message;
    }

    private static LoadCase ToCore(V1.LoadCase message) => new()
    {
        DurationSeconds = message.HasDurationSeconds ? message.DurationSeconds : null,
        Repeats = message.HasRepeats ? message.Repeats : null,
        Hours = message.HasHours ? message.Hours : null,
        WindSpeed = message.HasWindSpeedMPerS ? message.WindSpeedMPerS : null,
        Parked = message.Parked,
        Overloaded = message.Overloaded,
        EquivalentLoads = FieldPaths.MapEach(message.EquivalentLoads, "equivalent_loads", ToCore),
        DamageSum = message.HasDamageSum ? message.DamageSum : null,
    };

    private static EquivalentLoad ToCore(V1.EquivalentLoad message) => Enum.IsDefined(message.Residue)
        ? new(message.Slope, message.HasSingleCycleRange ? message.SingleCycleRange : null, null, ToCore(message.Residue))
        : throw new InvalidInputException("residue", $"{(int)message.Residue} is not a residue rule. Choose half, repeat or discard.");

    private static WindDistribution ToCore(V1.WindDistribution message) => new()
    {
        Shape = message.HasShape ? message.Shape : 2,
        Mean = message.HasMeanMPerS ? message.MeanMPerS : null,
        Scale = message.HasScaleMPerS ? message.ScaleMPerS : null,
        BinEdges = message.BinEdgesMPerS,
        CutIn = message.HasCutInMPerS ? message.CutInMPerS : null,
        CutOut = message.HasCutOutMPerS ? message.CutOutMPerS : null,
        Availability = message.HasAvailability ? message.Availability : 1,
    };
}
