using FatigueGrpc.Core;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Storage;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

internal sealed partial class LifeGrpcService
{
    public override async Task<V1.BacktestResponse> Backtest(V1.BacktestRequest request, ServerCallContext context)
    {
        // A calibration returns the material's message, which must be the very one that was judged: a stored one is read once.
        var cancellation = context.CancellationToken;
        var given = request.MaterialName.Length == 0
            ? request.Material
            : await context.GetHttpContext().RequestServices.GetRequiredService<IMaterialLookup>().GetAsync(
                request.MaterialName, cancellation);
        var material = await materials.ResolveAsync(given, string.Empty, cancellation);
        var settings = InvalidInputException.Within("settings", () => LoadMapping.ToCore(request.Settings));
        var backtest = Core.Accuracy.Backtest.Of(
            material, BacktestMapping.SpecimensOf(request), settings, BacktestMapping.SpectrumOf(request), cancellation);
        var response = BacktestMapping.ToMessage(backtest, request);
        if (request.Calibrate)
        {
            var calibration = backtest.Calibrate(cancellation);
            response.Calibration = BacktestMapping.ToMessage(calibration, given);
            response.Warnings.AddRange(calibration.Warnings.Select(WarningMapping.ToMessage));
        }

        return response;
    }
}
