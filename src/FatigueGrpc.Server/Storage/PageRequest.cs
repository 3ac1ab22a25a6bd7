using System.Buffers.Text;
using System.Data.Common;
using System.Text;
using Dapper;
using FatigueGrpc.Core;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>A page of a list. Its token is the last sort key before it, so creating and deleting never shift later pages.</summary>
/// <param name="After">The sort key that the page follows; empty for the first.</param>
/// <param name="Size">The most items in it.</param>
internal sealed record PageRequest(string After, int Size)
{
    private const int DefaultSize = 100;
    private const int MaxSize = 1000;
    private const string TokenPrefix = "1:";

    // Stock clients refuse a message above 4 MiB.
    private const int MaxAnswerBytes = 3 << 20;
    private const int MaxRowBytes = 16 << 20;

    /// <summary>How many rows to read: one more tells whether another page follows.</summary>
    public int Limit => Size + 1;

    public static PageRequest From(int pageSize, string pageToken) => pageSize < 0
        ? throw new InvalidInputException("page_size", $"{pageSize} is negative. Give up to {MaxSize}, or 0 for {DefaultSize}.")
        : new(pageToken.Length == 0 ? "" : KeyIn(pageToken), pageSize == 0 ? DefaultSize : Math.Min(pageSize, MaxSize));

    public static InvalidInputException BadToken() => new(
        "page_token", $"This is not a page token of this list. Give the next_page_token of the page before, or none.");

    /// <summary>
    /// The rows that a page may need. It stops reading early where they are large, since a thousand could fill the memory.
    /// </summary>
    public Task<Page<T>> ReadAsync<T>(DbConnection connection, string sql, Func<T, int> bytesOf, object? values = null) =>
        FitAsync(connection.QueryUnbufferedAsync<T>(sql, values ?? this), bytesOf, MaxRowBytes);

    /// <summary>The messages of as many rows as fit an answer, and the token of the next page.</summary>
    public async Task<(List<T> Items, string NextToken)> AnswerAsync<TRow, T>(
        Page<TRow> rows, Func<TRow, T> toMessage, Func<T, string> keyOf, CancellationToken cancellationToken)
        where T : IMessage
    {
        var messages = rows.Items.ToAsyncEnumerable().Select(async (TRow row, CancellationToken _) =>
        {
            // A thousand forecasts take a while, and other calls need the thread meanwhile.
            await Task.Yield();
            cancellationToken.ThrowIfCancellationRequested();
            return toMessage(row);
        });
        var (items, wasCut) = await FitAsync(messages, message => message.CalculateSize(), MaxAnswerBytes);
        return (items, wasCut || rows.HasMore ? Base64Url.EncodeToString(Encoding.UTF8.GetBytes(TokenPrefix + keyOf(items[^1]))) : "");
    }

    private async Task<Page<T>> FitAsync<T>(IAsyncEnumerable<T> candidates, Func<T, int> bytesOf, int maxBytes)
    {
        List<T> items = [];
        var bytes = 0;
        await foreach (var item in candidates)
        {
            bytes += bytesOf(item);
            if (items.Count == Size || (items.Count > 0 && bytes > maxBytes))
            {
                return new(items, HasMore: true);
            }

            items.Add(item);
        }

        return new(items, HasMore: false);
    }

    private static string KeyIn(string token)
    {
        var text = Base64Url.IsValid(token) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)) : "";
        return text.Length > TokenPrefix.Length && text.StartsWith(TokenPrefix, StringComparison.Ordinal)
            ? Names.CheckedText(text[TokenPrefix.Length..], 2 * Names.MaxLength, "page_token")
            : throw BadToken();
    }
}

/// <summary>The first items of a list, and whether others follow them.</summary>
internal sealed record Page<T>(List<T> Items, bool HasMore);
