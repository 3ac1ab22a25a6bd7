using Xunit;

namespace FatigueGrpc.Testing;

/// <summary>A test on the public data sets, skipped where they are absent.</summary>
public sealed class DataFactAttribute : FactAttribute
{
    internal static readonly string? Reason = TestFiles.DataFolder is null ? "FATIGUE_DATA is not set." : null;

    public DataFactAttribute() => Skip = Reason;
}

/// <summary>A theory on the public data sets, skipped where they are absent.</summary>
public sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = DataFactAttribute.Reason;
}
