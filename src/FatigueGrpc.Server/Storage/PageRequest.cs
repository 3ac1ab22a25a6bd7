using System.Buffers.Text;
using System.Text;
using FatigueGrpc.Core;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>A page of a list. Its token is the last name before it, so that creating and deleting never shift the later pages.</summary>
/// <param name="After">The name that the page follows; empty for the first.</param>
/// <param name="Size">The most items in it.</param>
internal sealed record PageRequest(string After, int Size)
{
    private const int DefaultSize = 100;
    private const int MaxSize = 1000;
    private const string TokenPrefix = "1:";

    // Stock clients refuse a message above 4 MiB.
    private const int MaxBytes = 3 << 20;

    /// <summary>How many rows to read: one more tells whether another page follows.</summary>
    public int Limit => Size + 1;

    public static PageRequest From(int pageSize, string pageToken) => pageSize < 0
        ? throw new InvalidInputException("page_size", $"{pageSize} is negative. Give up to {MaxSize}, or 0 for {DefaultSize}.")
        : new(pageToken.Length == 0 ? "" : NameIn(pageToken), pageSize == 0 ? DefaultSize : Math.Min(pageSize, MaxSize));

    /// <summary>The items that fit, of up to <see cref="Limit"/> in order, and the token of the next page.</summary>
    public (List<T> Items, string NextToken) Cut<T>(IEnumerable<T> candidates, Func<T, string> nameOf)
        where T : IMessage
    {
        List<T> items = [];
        var bytes = 0;
        foreach (var item in candidates)
        {
            bytes += item.CalculateSize();
            if (items.Count == Size || (items.Count > 0 && bytes > MaxBytes))
            {
                return (items, Base64Url.EncodeToString(Encoding.UTF8.GetBytes(TokenPrefix + nameOf(items[^1]))));
            }

            items.Add(item);
        }

        return (items, "");
    }

    private static string NameIn(string token)
    {
        var text = Base64Url.IsValid(token) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)) : "";
        return text.StartsWith(TokenPrefix, StringComparison.Ordinal)
            ? Names.Checked(text[TokenPrefix.Length..], "page_token")
            : throw new InvalidInputException("page_token", $"This is not a page token. Give the next_page_token of the page before, or none.");
    }
}
