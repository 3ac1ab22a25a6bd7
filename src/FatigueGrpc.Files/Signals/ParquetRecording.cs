using System.Numerics;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace FatigueGrpc.Files.Signals;

/// <summary>The columns of a Parquet file. One column of one row group is in memory at a time.</summary>
internal sealed class ParquetRecording : Recording
{
    private const int MostRowsInGroup = 1 << 26;
    private const int NumbersAtOnce = 1 << 13;

    private readonly string _source;
    private readonly TimeSpan _patience;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Dictionary<string, double> _durations;
    private readonly double[] _numbers = new double[NumbersAtOnce];
    private Array? _values;
    private int[] _levels = [];

    public ParquetRecording(InputFile file)
    {
        var stream = file.Seekable();
        (_source, _patience) = (file.Name, TimeSpan.FromSeconds(20 + (stream.Length / 1e6)));
        _reader = Guarded(() => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        _fields = Guarded(() => _reader.Schema.GetDataFields());
        _durations = Guarded(Durations);
        var length = Guarded(() => _reader.RowGroups.Sum(group => group.RowCount));
        Channels = _fields.Length <= ChannelChoice.MostChannels
            ? [.. _fields.Select(field => Describe(field) with { Length = length })]
            : throw new BadInputException(
                $"{_source} has more than {ChannelChoice.MostChannels:N0} columns. Save only those that are needed.");
    }

    public override string FormatName => "Parquet";

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted) => Enumerable.Range(0, _reader.RowGroupCount)
        .SelectMany(group => wanted.Order().SelectMany(channel => ReaderOf(_fields[channel])!(group, channel)));

    private StoredChannel Describe(DataField field)
    {
        var name = string.Join('.', field.Path.ToList());
        return new StoredChannel(name)
        {
            IsTime = field.ClrType == typeof(DateTime) || field is TimeDataField || _durations.ContainsKey(name),
            IsText = ReaderOf(field) is null || name.StartsWith("__index_level_", StringComparison.Ordinal),
            Problem = ReaderOf(field) is null ? "holds text, lists or flags, not numbers. Convert the column to numbers." : null,
        };
    }

    private Func<int, int, IEnumerable<Piece>>? ReaderOf(DataField field)
    {
        var tick = field is TimeDataField time
            ? time.Precision switch { TimeUnitPrecision.Millis => 1e-3, TimeUnitPrecision.Micros => 1e-6, _ => 1e-9 }
            : _durations.GetValueOrDefault(field.Name, 1);
        Func<int, int, IEnumerable<Piece>> Numbers<T>()
            where T : struct, INumberBase<T> =>
            (group, channel) => ReadColumn<T>(group, channel, value => tick * double.CreateTruncating(value));

        return field.MaxRepetitionLevel > 0 ? null : Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Numbers<double>(),
            TypeCode.Single => Numbers<float>(),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.DateTime => (group, channel) => ReadColumn<DateTime>(group, channel, date => (date - DateTime.UnixEpoch).TotalSeconds),
            _ => null,
        };
    }

    private IEnumerable<Piece> ReadColumn<T>(int group, int channel, Func<T, double> toNumber)
        where T : struct
    {
        var field = _fields[channel];
        var (rows, values) = Guarded(() => Load<T>(group, field));
        var (present, next) = (field.MaxDefinitionLevel, 0);
        for (var start = 0; start < rows; start += NumbersAtOnce)
        {
            var count = Math.Min(NumbersAtOnce, rows - start);
            for (var i = 0; i < count; i++)
            {
                _numbers[i] = present == 0 || _levels[start + i] == present ? toNumber(values[next++]) : double.NaN;
            }

            yield return new Piece(channel, _numbers.AsMemory(0, count));
        }
    }

    private (int Rows, T[] Values) Load<T>(int group, DataField field)
        where T : struct
    {
        using var reader = _reader.OpenRowGroupReader(group);
        if (reader.RowCount != reader.GetMetadata(field)?.MetaData?.NumValues)
        {
            throw new InvalidDataException("A column's length differs from that of its row group.");
        }

        var rows = reader.RowCount <= MostRowsInGroup ? (int)reader.RowCount : throw new BadInputException(
            $"{_source} has a row group of more than {MostRowsInGroup:N0} rows. Write it again with row_group_size=1000000.");
        var values = _values is T[] last && last.Length >= rows ? last : new T[rows];
        _values = values;
        _levels = field.MaxDefinitionLevel > 0 && _levels.Length < rows ? new int[rows] : _levels;
        var levels = field.MaxDefinitionLevel > 0 ? _levels.AsMemory(0, rows) : (Memory<int>?)null;
        if (rows > 0)
        {
            reader.ReadRawAsync(field, values.AsMemory(0, rows), levels, null).AsTask().GetAwaiter().GetResult();
        }

        return (rows, values);
    }

    // Parquet has no type for a duration. pandas writes whole numbers, and keeps their unit in metadata of its own.
    private Dictionary<string, double> Durations()
    {
        Dictionary<string, double> seconds = [];
        using var pandas = JsonDocument.Parse(_reader.CustomMetadata.GetValueOrDefault("pandas") ?? """{"columns": []}""");
        foreach (var column in pandas.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (column.TryGetProperty("numpy_type", out var type) && type.ToString().Split('[', ']') is ["timedelta64", var unit, _])
            {
                seconds[column.GetProperty("field_name").ToString()] = unit switch { "s" => 1, "ms" => 1e-3, "us" => 1e-6, _ => 1e-9 };
            }
        }

        return seconds;
    }

    // For a damaged file the library throws many kinds of exception, and on some it never returns.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            var reading = Task.Factory.StartNew(read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return reading.WaitAsync(_patience).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException))
        {
            throw new BadInputException($"{_source} cannot be read as Parquet: {Wording.Quote(error.Message)}. "
                + "If it is not damaged, write it again with columns of 32-bit or 64-bit numbers.");
        }
    }
}
