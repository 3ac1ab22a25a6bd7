using System.Text.RegularExpressions;

namespace FatigueGrpc.Files.Columns;

/// <summary>Finds "thousands", "Mio", "x10^6" and the like anywhere in the heading of a column of cycles.</summary>
internal static partial class CycleMultiple
{
    /// <summary>The text without its multiple, and the multiple: 1 if there is none, and NaN if it has two readings.</summary>
    public static (string Remainder, double Factor) Split(string text)
    {
        if (Multiple().Match(text) is not { Success: true } match)
        {
            return (text, 1);
        }

        // "N x 10^-3", "N / 1000" and "N x 1000" all head a column of thousands.
        var groups = match.Groups;
        var factor = groups["power"].Success ? Math.Pow(10, groups["power"].Value[0] - '0')
            : groups["zeros"].Success ? Math.Pow(10, groups["zeros"].Value.Count(digit => digit == '0'))
            : groups["hundred"].Success ? 100
            : groups["thousand"].Success ? 1e3
            : groups["myriad"].Success ? 1e4
            : groups["million"].Success ? 1e6
            : double.NaN;
        var rest = EmptyBrackets().Replace(text.Remove(match.Index, match.Length).Insert(match.Index, " "), " ").Trim(' ', ',', '_', '/');

        // In "Cycles, run-out at 10^7" the number is a limit.
        return (rest, Multiple().IsMatch(rest) || StatesLimit().IsMatch(text) ? double.NaN : factor);
    }

    [GeneratedRegex(
        @"((?<!\p{L})(in|en|em|w|в|x)[ _]?|[*/] ?)?("
        + @"(?<![0-9.])(10 ?(\^|\*\*) ?\(?[-+]?|(1(\.0)?|(?<!\p{L}))e[-+]?0?)(?<power>[1-9])(?![0-9])((?<=\([-+]?[1-9])\))?"
        + @"|(?<![0-9.])10e[-+]?[0-9]+|(?<=[x*] ?)10-?[2-9](?![0-9])"
        + @"|(?<![0-9.])(?<zeros>(?<=[x*/] ?)10+(?![,.' ]?0)|(1|')0{0,2}([,.' ]?000)+|000(?=s))'?s?(?![0-9])"
        + @"|(?<!\p{L})((?<hundred>hundreds?)"
        + @"|(?<thousand>thousands?|thou|tausend(en?)?|tsd|mille|milliers?|miles|migliaia|milhares|duizend|tusen|tys|тыс\p{L}*|kilo|k)"
        + @"|(?<million>millions?|millionen|mio|mill|mln|millones|milioni|milh[oõ]es|miljoen|млн|mega|(?-i:M))|mil|billions?)(?!\p{L})\.?"
        + @"|(?<!\p{L})((?<thousand>kilo|k)|(?<million>mega|(?-i:M)))(?=c[yi]c|zykl|lw\b)"
        + "|(?<million>百万)|(?<myriad>万)|(?<thousand>千))",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Multiple();

    [GeneratedRegex(@"(run.?outs?|limit|stopped|durchl\w*|grenz\w*|[<>=]|\b(at|bei|max|to))\W*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex StatesLimit();

    [GeneratedRegex(@"[\[(] *[\])]")]
    private static partial Regex EmptyBrackets();
}
