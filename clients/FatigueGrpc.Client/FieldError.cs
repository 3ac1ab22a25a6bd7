namespace FatigueGrpc.Client;

/// <summary>What is wrong with one field of a request.</summary>
public sealed class FieldError
{
    /// <summary>Pairs a field with its fault.</summary>
    public FieldError(string field, string description)
    {
        Field = field;
        Description = description;
    }

    /// <summary>The field's path as the contract spells it, such as <c>tests[3].cycles</c>. Indices count from 0.</summary>
    public string Field { get; }

    /// <summary>The problem and its remedy.</summary>
    public string Description { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Field}: {Description}";
}
