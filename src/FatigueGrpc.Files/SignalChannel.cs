using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files;

/// <summary>A channel that was chosen from a signal file: what the file says of it, and what has been read of it so far.</summary>
internal sealed class SignalChannel
{
    private readonly SampleChecks _checks;
    private double[] _block = [];
    private int _count;

    public SignalChannel(Column column, string name, Conversion conversion)
    {
        (Column, Name, Conversion) = (column, name, conversion);
        _checks = new SampleChecks(this);
    }

    /// <summary>Its place among the file's columns, counted from 1.</summary>
    public int Number => Column.Index + 1;

    /// <summary>Without the unit, and unique in the file.</summary>
    public string Name { get; }

    /// <summary>MPa, unless <see cref="ReadOptions.AnyUnit"/> let another through; empty if that has no name.</summary>
    public string Unit => Conversion.Unit;

    /// <summary>The unit as the file writes it, or empty.</summary>
    public string FileUnit => Column.Heading.Unit;

    /// <summary>A sample is the file's number times this.</summary>
    public double Factor => Conversion.Apply(1);

    /// <summary>Why the samples are not stresses, if <see cref="ReadOptions.AnyUnit"/> let them through.</summary>
    public string? UnitProblem { get; init; }

    public double? SampleRateHz { get; set; }

    /// <summary>The number of samples, if the file's header gives it.</summary>
    public long? Length { get; set; }

    /// <summary>The finite samples of the last block. They are valid until the next block is read.</summary>
    public ReadOnlyMemory<double> Samples => _block.AsMemory(0, _count);

    public long SamplesRead { get; private set; }

    public double Minimum { get; private set; }

    public double Maximum { get; private set; }

    public bool IsConstant => SamplesRead > 1 && Minimum == Maximum;

    /// <summary>From the first sample to the last one read.</summary>
    public double? DurationSeconds => (Math.Max(0, SamplesRead - 1) * (Clock?.StepSeconds ?? 1 / SampleRateHz)) ?? Clock?.ElapsedSeconds;

    /// <summary>Why the channel cannot be read any further.</summary>
    public string? Problem { get; private set; }

    public Column Column { get; }

    public Conversion Conversion { get; }

    /// <summary>The file's column of times for this channel, if it has one.</summary>
    public SampleClock? Clock { get; set; }

    /// <summary>Whether a name, a number or a pattern, as <c>--column</c> takes them, means this channel.</summary>
    public bool IsCalled(string name) =>
        name == Name || name == $"{Number}"
            || (ChannelChoice.IsPattern(name) ? ChannelChoice.Fits(name, Column) : Column.Heading.IsCalled(name));

    public void Fail(string problem) => Problem ??= problem;

    public void BeginBlock() => _count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double sample)
    {
        if (_count == _block.Length)
        {
            Reserve(1);
        }

        _block[_count++] = sample;
    }

    /// <summary>Converts and adds numbers of a binary file. The first that is not finite ends the channel.</summary>
    public void Add(ReadOnlySpan<double> numbers, string source)
    {
        Reserve(numbers.Length);
        var samples = _block.AsSpan(_count, numbers.Length);
        numbers.CopyTo(samples);
        if (Conversion is not { Times: 1, Over: 1 })
        {
            TensorPrimitives.Multiply(samples, Conversion.Times, samples);
            TensorPrimitives.Divide(samples, Conversion.Over, samples);
        }

        var finite = 0;
        while (finite < samples.Length && double.IsFinite(samples[finite]))
        {
            finite++;
        }

        _count += finite;
        if (finite < samples.Length)
        {
            var channel = Column.Heading.Text.Length > 0 ? $" of {Column.Label}" : "";
            Fail($"{source}: sample {SamplesRead + _count} (counted from 0){channel} is missing or not a finite number. "
                + "Correct it, or check the file's format.");
        }
    }

    public void EndBlock(string source, ReadOptions options)
    {
        if (_count == 0)
        {
            return;
        }

        var (least, most) = (TensorPrimitives.Min(Samples.Span), TensorPrimitives.Max(Samples.Span));
        (Minimum, Maximum) = SamplesRead == 0 ? (least, most) : (Math.Min(Minimum, least), Math.Max(Maximum, most));
        _checks.Check(least, most, source, options);
        SamplesRead += _count;
    }

    private void Reserve(int more)
    {
        if (_count + more > _block.Length)
        {
            Array.Resize(ref _block, Math.Max(_count + more, Math.Max(64, 2 * _block.Length)));
        }
    }
}
