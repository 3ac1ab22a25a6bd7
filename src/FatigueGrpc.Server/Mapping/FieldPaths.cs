using FatigueGrpc.Core;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Makes a refusal name the field of the request that it is about.</summary>
internal static class FieldPaths
{
    public static double Required(bool isPresent, double value, string field) =>
        isPresent ? value : throw new InvalidInputException(field, $"This number is missing. Give it.");

    public static TResult[] MapEach<T, TResult>(IReadOnlyList<T> items, string field, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        var index = 0;
        try
        {
            for (; index < results.Length; index++)
            {
                results[index] = map(items[index]);
            }
        }
        catch (InvalidInputException error)
        {
            throw error.Within($"{field}[{index}]");
        }

        return results;
    }
}
