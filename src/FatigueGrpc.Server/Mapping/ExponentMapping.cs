using FatigueGrpc.Core;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>ValidateExponent, from request to response.</summary>
internal static class ExponentMapping
{
    public static V1.ValidateExponentResponse Validate(
        Material material, V1.ValidateExponentRequest request, CancellationToken cancellation)
    {
        var response = new V1.ValidateExponentResponse();
        foreach (var profile in ExponentProfile.Of(material, request.HasStressRatio ? request.StressRatio : null))
        {
            LongWork.Check(cancellation);
            var check = ToMessage(profile, request.HasDamageExponent ? request.DamageExponent : profile.Exponent, request.IncludePoints);
            if (request.Search is { } search)
            {
                check.SearchedExponent = InvalidInputException.Within("search", () => ToCore(search).Run(profile));
                response.Warnings.AddRange(profile.IsValid(check.SearchedExponent) ? [] : [WarningMapping.ToMessage(CoarseSearch(check))]);
            }

            response.Exponents.Add(check);
        }

        // The material's warnings are about its own exponents.
        response.Warnings.AddRange(request.HasDamageExponent ? [] : material.Warnings.Select(WarningMapping.ToMessage));
        return response;
    }

    private static ExponentSearch ToCore(V1.ExponentSearch search)
    {
        var defaults = new ExponentSearch();
        return new ExponentSearch(
            search.HasGapMpa ? search.GapMpa : defaults.Gap,
            search.HasIntervalMpa ? search.IntervalMpa : defaults.Interval,
            search.HasLowestMpa ? search.LowestMpa : null,
            search.HasIncrement ? search.Increment : defaults.Increment);
    }

    private static V1.ExponentCheck ToMessage(ExponentProfile profile, double exponent, bool includePoints)
    {
        var check = new V1.ExponentCheck
        {
            LeastValidExponent = profile.LeastValidExponent,
            Valid = profile.IsValid(exponent),
            DamageExponent = exponent,
            CriticalPeakStressMpa = profile.CriticalPeakStress,
            InvalidPeakStressMpa = { profile.InvalidRanges(exponent).Select(range => PointMapping.ToMessage(range)!) },
            Points =
            {
                from stress in includePoints ? profile.StressesToDraw() : []
                let needed = profile.LeastValidAt(stress)
                select new V1.ExponentPoint { PeakStressMpa = stress, LeastValidExponent = needed, Margin = exponent - needed },
            },
        };
        profile.StressRatio.IfFinite(value => check.StressRatio = value);
        return check;
    }

    private static Warning CoarseSearch(V1.ExponentCheck check) => new(
        "search_too_coarse",
        $"The search finds {check.SearchedExponent:G5}, below the least valid exponent {check.LeastValidExponent:G5}, because its grid misses {check.CriticalPeakStressMpa:G4} MPa. Use the least valid one, or a finer grid.",
        "search");
}
