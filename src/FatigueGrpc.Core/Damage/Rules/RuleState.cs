namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>
/// All that a rule remembers. Its <see cref="Progress"/> is whatever measure of damage suits its arithmetic, and only rises.
/// That is a sum of two doubles, so that steps far below the last digit of the first still add up.
/// </summary>
internal struct RuleState(double progress)
{
    private double _remainder;

    public double Progress { get; private set; } = progress;

    /// <summary>One more number, for the rules that need it.</summary>
    public double Carried { get; set; }

    public double ExtrapolatedShare { get; set; }

    /// <summary>Reads a state whose progress cannot lie below that of a new part.</summary>
    public static RuleState Read(BinaryReader reader, double leastProgress)
    {
        var progress = reader.ReadNumber(leastProgress);
        var lastDigit = Math.Min(double.MaxValue, 1e-15 * Math.Abs(progress));
        return new(progress)
        {
            _remainder = reader.ReadNumber(-lastDigit, lastDigit),
            Carried = reader.ReadNumber(double.MinValue),
            ExtrapolatedShare = reader.ReadNumber(0, 1),
        };
    }

    public readonly void Write(BinaryWriter writer)
    {
        writer.Write(Progress);
        writer.Write(_remainder);
        writer.Write(Carried);
        writer.Write(ExtrapolatedShare);
    }

    /// <summary>Adds a finite step to a finite progress, by Knuth's two-sum.</summary>
    public void Advance(double rise)
    {
        var step = rise + _remainder;
        var sum = Progress + step;
        var taken = sum - Progress;
        (_remainder, Progress) = ((Progress - (sum - taken)) + (step - taken), sum);
    }

    public void MoveTo(double progress) => (Progress, _remainder) = (progress, 0);

    public readonly double RiseSince(in RuleState earlier) =>
        double.IsNegativeInfinity(Progress) ? 0 : (Progress - earlier.Progress) + (_remainder - earlier._remainder);
}
