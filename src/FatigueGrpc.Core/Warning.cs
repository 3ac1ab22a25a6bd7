namespace FatigueGrpc.Core;

/// <summary>A reason for caution about a result that is still given.</summary>
public sealed class Warning
{
    /// <summary>Creates a warning.</summary>
    /// <param name="code">A stable snake_case word for its kind.</param>
    /// <param name="message">A complete sentence, with the remedy where there is one.</param>
    /// <param name="fields">The paths of the inputs that it is about, such as <c>tests[3]</c>.</param>
    public Warning(string code, FormattableString message, params IReadOnlyList<string> fields)
    {
        Code = code;
        Message = FormattableString.Invariant(message);
        Fields = fields;
    }

    /// <summary>A stable snake_case word for its kind.</summary>
    public string Code { get; }

    /// <summary>A complete sentence for a person.</summary>
    public string Message { get; }

    /// <summary>The paths of the inputs that it is about, with indices counted from 0.</summary>
    public IReadOnlyList<string> Fields { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Code}: {Message}";
}
