using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The loads that are distributions of cycles: a Weibull distribution of ranges, and a PSD.</summary>
internal sealed class SpectrumFlags
{
    private readonly Option<double?> shape = Flag.Number(
        "--weibull-shape", "H", "In place of LOAD: a Weibull distribution of stress ranges with this shape, such as 0.9.");

    private readonly Option<double?> largestRange = Flag.Number("--largest-range", "MPA", "The range that is exceeded once in --cycles.");
    private readonly Option<double?> cycles = Flag.Number("--cycles", "N", "The number of cycles of the Weibull distribution.");

    private readonly Option<double?> referenceCycles = Flag.Number(
        "--reference-cycles", "N", "The cycles in which --largest-range is exceeded once, if that is not --cycles.");

    private readonly Option<bool> psd = Flag.Switch("--psd", "LOAD is a one-sided stress PSD: frequency_hz and psd_mpa2_per_hz.");

    private readonly Option<SpectralMethod?> method = Flag.Choice<SpectralMethod>(
        "--spectral-method", "How the cycles of a PSD are estimated; the first is the default.");

    private readonly Option<double?> mean = Flag.Number("--mean-stress", "MPA", "The mean stress of a Weibull distribution or a PSD.");

    public Option[] All => [.. Weibull, psd, method, mean];

    private Option[] Weibull => [shape, largestRange, cycles, referenceCycles];

    public bool IsWeibull(Session session) => Weibull.Any(session.Has);

    public bool IsPsd(Session session) => session.Has(psd);

    /// <summary>Refuses the flags that would have no effect.</summary>
    public void Check(Session session)
    {
        ToolCommand.Refuse(session, IsPsd(session) ? Weibull : [], "describes a Weibull distribution, so it cannot go with --psd.");
        ToolCommand.Refuse(session, IsPsd(session) ? [] : [method], "applies to a PSD. Give --psd as well.");
        ToolCommand.Refuse(
            session, IsPsd(session) || IsWeibull(session) ? [] : [mean],
            "applies to a Weibull distribution or a PSD. For a signal give --offset, and for a table a column of mean stresses.");
        Option[] missing = [.. new Option[] { shape, largestRange, cycles }.Where(flag => !session.Has(flag))];
        ToolCommand.Refuse(
            session, missing.Length > 0 ? Weibull : [],
            $"describes a Weibull distribution of ranges, which also needs {string.Join(" and ", missing.Select(flag => flag.Name))}.");
    }

    public Load ReadWeibull(Session session)
    {
        var weibull = new WeibullSpectrum();
        session.IfGiven(shape, value => weibull.Shape = value);
        session.IfGiven(largestRange, value => weibull.LargestRangeMpa = value);
        session.IfGiven(cycles, value => weibull.Cycles = value);
        session.IfGiven(referenceCycles, value => weibull.ReferenceCycles = value);
        session.IfGiven(mean, value => weibull.MeanMpa = value);
        return new Load { Weibull = weibull };
    }

    public Load ReadPsd(Session session, StressPsd table)
    {
        table.Method = session.Get(method) ?? default;
        session.IfGiven(mean, value => table.MeanMpa = value);
        return new Load { Psd = table };
    }
}
