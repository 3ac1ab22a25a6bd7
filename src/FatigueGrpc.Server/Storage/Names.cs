using FatigueGrpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>Checks the texts that things are stored under. Any script will do, but nothing that could break a line of a log.</summary>
internal static class Names
{
    public const int MaxLength = 200;

    public static string Checked(string name, string field) => name.Length == 0
        ? throw new InvalidInputException(field, $"This is missing. Give a text of 1 to {MaxLength} characters.")
        : CheckedText(name, MaxLength, field);

    public static string CheckedText(string text, int maxLength, string field)
    {
        if (text.Length > maxLength && text.EnumerateRunes().Skip(maxLength).Any())
        {
            throw new InvalidInputException(field, $"This is too long. Give at most {maxLength} characters.");
        }

        return text.Any(char.IsControl)
            ? throw new InvalidInputException(field, $"This has a control character, such as a tab or a line end. Leave it out.")
            : text;
    }
}
