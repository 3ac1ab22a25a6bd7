using System.Runtime.CompilerServices;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.Collections;
using Grpc.Core;
using static System.FormattableString;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Turns specimens that have an outcome into tests for a backtest.</summary>
internal sealed class TestExport(SpecimenStore store, SpecimenReader reader, MaterialResolver materials)
{
    private const int MaxTests = 10_000;

    // A rig's own counter and the rainflow count seldom agree to the cycle.
    private const double CycleTolerance = 0.01;

    public async Task<ExportTestsResponse> ExportAsync(ExportTestsRequest request, CancellationToken cancellationToken)
    {
        var response = new ExportTestsResponse();
        var stages = 0L;
        await foreach (var stored in ChosenAsync(request, cancellationToken))
        {
            response.Material ??= stored.Definition.Material;
            if (!response.Material.Equals(stored.Definition.Material))
            {
                throw Refusal(
                    $"The specimens '{response.Tests[0].Name}' and '{stored.Definition.Id}' have different materials, and a backtest "
                    + "takes one. Choose the specimens by id, group or label.");
            }

            var test = ToTest(stored, response.Warnings, cancellationToken);
            response.Tests.Add(test);
            stages += (test.Stages ?? test.RepeatedStages).Stages.Count;
            if (response.Tests.Count > MaxTests || stages > LoadMapping.MaxStages)
            {
                throw Refusal(
                    Invariant($"A backtest takes at most {MaxTests:N0} tests and {LoadMapping.MaxStages:N0} stages. Choose fewer."));
            }
        }

        return response.Tests.Count > 0
            ? response
            : throw Refusal("No chosen specimen has an outcome. Record first whether each one broke or was stopped.");
    }

    private static RpcException Refusal(string message) => CallErrors.Of(StatusCode.FailedPrecondition, message);

    /// <summary>The stages up to a cycle. The last one is cut there, or goes on to there.</summary>
    private static StageList UpTo(StageList all, double cycles)
    {
        var kept = new StageList();
        var before = 0.0;
        foreach (var stage in all.Stages)
        {
            kept.Stages.Add(stage);
            if (before + stage.Cycles >= cycles || kept.Stages.Count == all.Stages.Count)
            {
                stage.Cycles = cycles - before;
                break;
            }

            before += stage.Cycles;
        }

        return kept;
    }

    private static Stage Scaled(Stage stage, double factor)
    {
        var scaled = stage.Clone();
        if (stage.HasMaxStressMpa)
        {
            scaled.MaxStressMpa *= factor;
        }

        if (stage.HasMinStressMpa)
        {
            scaled.MinStressMpa *= factor;
        }

        if (stage.HasStressRangeMpa)
        {
            scaled.StressRangeMpa *= factor;
        }

        return scaled;
    }

    private async IAsyncEnumerable<StoredSpecimen> ChosenAsync(
        ExportTestsRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        if (request.SpecimenIds.Count > 0 && (request.HasGroup || request.Labels.Count > 0))
        {
            throw new InvalidInputException("specimen_ids", $"Give either ids, or a group and labels, but not both.");
        }

        foreach (var id in request.SpecimenIds.Select((id, i) => Names.Checked(id, $"specimen_ids[{i}]")).Distinct())
        {
            yield return await reader.FindAsync(id, cancellationToken);
        }

        var list = new ListSpecimensRequest { Labels = { request.Labels }, States = { SpecimenState.Broken, SpecimenState.Stopped } };
        if (request.HasGroup)
        {
            list.Group = request.Group;
        }

        var query = new SpecimenQuery(list);
        for (var after = request.SpecimenIds.Count == 0 ? "" : null; after is not null;)
        {
            var page = await store.ListAsync(query, new(after, 100), cancellationToken);
            foreach (var stored in page.Items)
            {
                yield return stored;
            }

            after = page.HasMore ? query.KeyOf(page.Items[^1]) : null;
        }
    }

    private BacktestSpecimen ToTest(StoredSpecimen stored, RepeatedField<V1.Warning> warnings, CancellationToken cancellationToken)
    {
        // A matrix holds the stresses after the stress concentration factor, so every test is given in those.
        var (id, settings) = (stored.Definition.Id, stored.Definition.Settings.Clone());
        var concentration = settings.DesignFactors is { HasStressConcentrationFactor: true } given ? given.StressConcentrationFactor : 1;
        settings.DesignFactors?.ClearStressConcentrationFactor();
        var outcome = stored.Details.Fields.Outcome
            ?? throw Refusal($"The specimen '{id}' has no outcome. Record first whether it broke or was stopped.");
        var specimen = reader.Resume(stored);
        var applied = specimen.CyclesApplied > 0
            ? specimen.CyclesApplied
            : throw Refusal($"The specimen '{id}' has had no cycles, so it is not a test. Leave it out, or clear its outcome.");
        var test = new BacktestSpecimen { Name = id, Runout = outcome.Kind == SpecimenOutcomeKind.Stopped };
        if (specimen.Stages() is { } stages)
        {
            test.Stages = new() { Stages = { UpTo(stages, outcome.Cycles).Stages.Select(stage => Scaled(stage, concentration)) } };
        }
        else
        {
            var matrix = specimen.Matrix() ?? throw Refusal($"The specimen '{id}' has no range-mean matrix to export. Leave it out.");
            var spectrum = new MatrixSpectrum(matrix, materials.Resolve(stored.Definition.Material), LoadMapping.ToCore(settings));
            (test.RepeatedStages, test.Cycles) = (spectrum.ToStages(specimen.Status(), outcome.Cycles, cancellationToken), outcome.Cycles);
            Warn(
                "load_from_matrix",
                $"The load of '{id}' is taken from its matrix, with bins of {matrix.BinWidthMpa:G6} MPa. The order of the cycles is lost.");
        }

        if (outcome.Cycles > applied * (1 + CycleTolerance))
        {
            Warn(
                "outcome_after_load",
                $"'{id}' ended at cycle {outcome.Cycles:N0}, but only {applied:N0} were tracked. The same load is assumed for the rest.");
        }
        else if (test.Stages is null && outcome.Cycles < applied * (1 - CycleTolerance))
        {
            Warn(
                "load_after_outcome",
                $"'{id}' ended at cycle {outcome.Cycles:N0}, but its matrix has {applied:N0} cycles, so the test includes later load.");
        }

        if (settings.DesignFactors is { } factors && !factors.Equals(new DesignFactors()))
        {
            Warn("design_factors_left_out", $"The test of '{id}' includes no design factor other than the stress concentration factor.");
        }

        return test;

        void Warn(string code, FormattableString message) => warnings.Add(new V1.Warning { Code = code, Message = Invariant(message) });
    }
}
