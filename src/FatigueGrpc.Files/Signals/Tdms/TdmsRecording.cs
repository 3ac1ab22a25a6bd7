using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Tdms;

/// <summary>An NI TDMS file. Any segment may add a channel, so the descriptions of all segments are read before the values.</summary>
internal sealed class TdmsRecording : Recording
{
    // While a logger lengthens a segment, its new values lie past the segment's end for a moment. Damage stays there.
    private const int MostGrowthsPastStrayBytes = 40;

    private readonly InputFile _input;
    private readonly FileWindow _file;
    private readonly Dictionary<string, (int Index, Func<double, double>? Scale)> _byPath = [];

    public TdmsRecording(InputFile file, Action<string> note)
    {
        (_input, _file) = (file, file.Seekable());
        var segments = Segments();
        foreach (var run in segments.Runs())
        {
            Array.ForEach(run.Channels, channel => channel.Length += run.Rows);
        }

        var objects = segments.Metadata.Objects;
        var channels = objects.Values.Where(entry => entry.Names().Count == 2).ToList();
        segments.Input.Count(channels.Count, ChannelChoice.MostChannels, "the number of channels");
        segments.Input.Require(objects.Count > 0, "it ends inside its first segment");
        Channels = [.. channels.Select(channel => Describe(channel, objects))];
        if (segments.IsCutShort && file.Growing is { } growing)
        {
            growing.HasUnfinishedEnd = true;
        }
        else if (segments.IsCutShort)
        {
            note($"Warning: the last segment of {file.Name} is cut short, as when a logger crashes or is still writing. "
                + "The samples up to that point are read.");
        }
    }

    public override string FormatName => "NI TDMS";

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        var segments = Segments();
        var (growthsPastStrayBytes, length) = (0, _file.Length);
        while (true)
        {
            foreach (var run in segments.Runs())
            {
                growthsPastStrayBytes = 0;
                foreach (var piece in segments.Input.Rows(run.Rows, run.RowBytes, Fields(run, wanted, segments.Input)))
                {
                    yield return piece;
                }
            }

            if (_input is not { IsFollowed: true, Growing: { } growing })
            {
                yield break;
            }

            yield return Piece.Pause;
            growing.HasUnfinishedEnd = segments.IsCutShort;
            growthsPastStrayBytes += segments.StrayBytesAt is not null && _file.Length > length ? 1 : 0;
            length = _file.Length;
            segments.Input.Require(
                growthsPastStrayBytes < MostGrowthsPastStrayBytes, $"no segment begins at byte {segments.StrayBytesAt:N0}");
            if (!growing.WaitForGrowth())
            {
                yield break;
            }

            _file.Refresh();
        }
    }

    private TdmsSegments Segments() => new(_file, _input.Name, mayGrow: _input.Growing is not null);

    private BinaryField[] Fields(TdmsRun run, IReadOnlySet<int> wanted, BinaryInput input)
    {
        List<BinaryField>? fields = null;
        foreach (var (i, channel) in run.Channels.Index())
        {
            if (run.Rows > 0 && _byPath.TryGetValue(channel.Path, out var known) && wanted.Contains(known.Index))
            {
                input.Require(channel.Index!.Format.IsReadable, "a channel of numbers goes on with values of another type");
                var scale = channel.Index.Daqmx?.Bit is { } bit ? Line(bit) : known.Scale;
                (fields ??= []).Add(new(known.Index, run.Offsets[i], channel.Index.Format with { IsBigEndian = input.IsBigEndian }, scale));
            }
        }

        return fields is null ? [] : [.. fields];
    }

    private static Func<double, double> Line(int bit) => port => ((long)port >> bit) & 1;

    private StoredChannel Describe(TdmsObject channel, OrderedDictionary<string, TdmsObject> objects)
    {
        var names = channel.Names();
        var group = $"/'{names[0].Replace("'", "''", StringComparison.Ordinal)}'";
        var problem = channel.HasUnreadableData ? "holds text, complex numbers or raw data that cannot be read as samples." : null;
        Func<double, double>? scale = null;
        try
        {
            scale = TdmsScale.Of(new[] { channel, objects.GetValueOrDefault(group), objects.GetValueOrDefault("/") }.OfType<TdmsObject>());
        }
        catch (NotSupportedException error)
        {
            problem = $"needs {error.Message}, which cannot be applied. Export the scaled values from LabVIEW, DIAdem or npTDMS.";
        }

        _byPath[channel.Path] = (_byPath.Count, scale);
        var secondsPerStep = channel.Text("wf_xunit_string") is { Length: > 0 } stepUnit ? Units.Seconds(stepUnit) : 1;
        return new StoredChannel(names[1], channel.Text("unit_string") ?? channel.Text("NI_UnitDescription") ?? "")
        {
            Group = names[0],
            RateHz = RateOfStep(channel.Number("wf_increment") * secondsPerStep ?? 0),
            Length = channel.Length,
            IsTime = channel.Index?.Format is { Kind: NumberKind.TimeStamp, IsReadable: true },
            IsText = channel is { HasUnreadableData: true, Index: { Format.Bytes: 0, Daqmx: null } },
            Problem = problem,
        };
    }
}
