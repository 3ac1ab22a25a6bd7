namespace FatigueGrpc.Core;

/// <summary>Input that cannot be used. It names the field, and says what to give instead.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Refuses a field.</summary>
    /// <param name="field">Its snake_case path, such as <c>curves[1].beta</c>; empty for the value as a whole.</param>
    /// <param name="problem">What is wrong and the remedy, as sentences.</param>
    public InvalidInputException(string field, FormattableString problem)
        : this(field, FormattableString.Invariant(problem), null)
    {
    }

    private InvalidInputException(string field, string problem, Exception? inner)
        : base(field.Length == 0 ? problem : $"{field}: {problem}", inner)
    {
        Field = field;
        Problem = problem;
    }

    /// <summary>The path of the field, with indices counted from 0.</summary>
    public string Field { get; }

    /// <summary>What is wrong and the remedy, without the field.</summary>
    public string Problem { get; }

    /// <summary>The same refusal, seen from the value that holds <paramref name="parent"/>.</summary>
    public InvalidInputException Within(string parent) =>
        new(Field.Length == 0 || Field[0] == '[' ? parent + Field : $"{parent}.{Field}", Problem, this);

    /// <summary>Does some work on the value at <paramref name="parent"/>, naming that in whatever is refused.</summary>
    public static T Within<T>(string parent, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException error)
        {
            throw error.Within(parent);
        }
    }
}
