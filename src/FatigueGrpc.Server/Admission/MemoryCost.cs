using System.Buffers;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace FatigueGrpc.Server.Admission;

/// <summary>
/// Estimates the memory that one method needs for a message, from parsing it to sending the response.
/// A method that is not named here is assumed to keep all of its load, which is the more expensive case.
/// </summary>
internal sealed class MemoryCost(MessageDescriptor? request, MethodType type)
{
    private const int DefaultRules = 2;
    private const int MaxRules = 8;
    // Tests, curves and points are copied, and have results of their own.
    private const int OtherFactor = 6;
    private const int AppliedStageBytes = 32;
    private const int KeptStageBytes = 400;
    private const int KeptSampleBytes = 80;
    private const int StageOutcomeBytes = 360;
    private const int CycleBytesPerSample = 80;
    private const int JsonFactor = 2;

    private static readonly MessageDescriptor[] PassLoadThrough =
    [
        V1.PredictLifeRequest.Descriptor,
        V1.StreamLifeRequest.Descriptor,
        V1.CountCyclesRequest.Descriptor,
        V1.AppendLoadRequest.Descriptor,
        V1.StreamLoadRequest.Descriptor,
    ];

    private readonly MessageLayout? _layout = request is null ? null : MessageLayout.Of(request);
    private readonly bool _keepsLoad = !PassLoadThrough.Contains(request);

    // A short request can have a long response: a page of a list has up to 3 MiB.
    private readonly long _baseBytes = type != MethodType.Unary || PassLoadThrough.Contains(request) ? 32 << 10
        : request?.Name is { } name
            && (name.StartsWith("List", StringComparison.Ordinal) || name.StartsWith("Export", StringComparison.Ordinal))
            ? 3 << 20
            : 128 << 10;

    /// <param name="message">The message's bytes.</param>
    /// <param name="contents">Those of the call's previous message, which are replaced by this one's.</param>
    /// <param name="answersInJson">Whether the response is converted to JSON, which takes several times the room.</param>
    public long Of(in ReadOnlySequence<byte> message, ref MessageContents contents, bool answersInJson)
    {
        if (_layout is null)
        {
            return _baseBytes + (OtherFactor * message.Length);
        }

        contents = MessageContents.Of(_layout, message, contents);
        var load = _keepsLoad || contents.Repeats
            ? (contents.Stages * KeptStageBytes) + (contents.Samples * KeptSampleBytes)
            : contents.Stages * AppliedStageBytes;
        var rules = Math.Clamp(contents.Rules, DefaultRules, MaxRules);
        var details = (contents.IncludesStages ? contents.Stages * rules * StageOutcomeBytes : 0)
            + (contents.IncludesCycles ? contents.Samples * CycleBytesPerSample : 0);
        return _baseBytes + contents.LoadBytes + (OtherFactor * contents.OtherBytes) + load + (details * (answersInJson ? JsonFactor : 1));
    }
}
