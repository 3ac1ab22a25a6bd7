namespace FatigueGrpc.Cli.Output;

/// <summary>The contract's enums as they are typed and shown: <c>iso-damage</c>, <c>kim-zhang</c>.</summary>
internal static class EnumName
{
    public static string Of(Enum value) => string.Concat(
        value.ToString().Select((letter, i) => $"{(i > 0 && char.IsUpper(letter) ? "-" : "")}{char.ToLowerInvariant(letter)}"));

    public static string List<T>()
        where T : struct, Enum => string.Join(", ", Choices<T>().Select(value => Of(value)));

    public static T? Parse<T>(string text)
        where T : struct, Enum
    {
        var letters = string.Concat(text.Where(char.IsLetterOrDigit));
        return Choices<T>().Where(value => value.ToString().Equals(letters, StringComparison.OrdinalIgnoreCase))
            .Cast<T?>().FirstOrDefault();
    }

    // The first value of every enum in the contract is "unspecified".
    private static IEnumerable<T> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Skip(1);
}
