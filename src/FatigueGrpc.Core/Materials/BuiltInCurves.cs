using System.Globalization;
using System.Text.RegularExpressions;

namespace FatigueGrpc.Core.Materials;

/// <summary>The S-N curves of design codes, by name. The edition is part of each name, so that a name never changes its meaning.</summary>
public static partial class BuiltInCurves
{
    private const int MostSuggestions = 8;

    // What people write for each family of names.
    private static readonly (string Prefix, string[] Aliases)[] Families =
    [
        ("en1993-2005:", ["en1993", "en", "ec", "eurocode", "dc", "detail", "category", "cat"]),
        ("dnv-2016:", ["dnv", "dnvgl", "rp", "c203"]),
        ("iiw:", ["iiw", "fat"]),
        ("bs7608-", ["bs"]),
        ("aashto:", ["aashto", "aisc", "lrfd"]),
    ];

    /// <summary>Every curve, by standard.</summary>
    public static IReadOnlyList<(string Name, PiecewiseCurve Curve)> All { get; } = [.. CodeCurveConstants.All()];

    /// <summary>The curve of this name, in any letter case; null if there is none.</summary>
    public static PiecewiseCurve? Find(string name) =>
        All.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Curve;

    /// <summary>The names that a near miss such as <c>FAT71</c> or <c>EC3-71</c> may mean, the likeliest first.</summary>
    public static IReadOnlyList<string> Suggest(string name)
    {
        var words = WordsOf(name);
        var families = Families.Where(family => family.Aliases.Any(words.Contains)).Select(family => family.Prefix).ToList();
        var details = words.Where(word => !Families.Any(family => family.Aliases.Contains(word))).ToList();
        bool InFamily(string candidate) => families.Exists(prefix => candidate.StartsWith(prefix, StringComparison.Ordinal));

        // A class such as "D" is too short to suggest a standard by itself within a longer name, such as that of a missing file.
        var matches = All.Select(each => each.Name).Where(each => families.Count > 0 || details.Count == 1)
            .Where(each => details.Contains(ClassOf(each)))
            .Where(each => InFamily(each) || families.Count == 0 || char.IsDigit(ClassOf(each)[0]))
            .OrderBy(each => !InFamily(each))
            .ThenBy(each => QualifiersOf(each).Sum(qualifier => details.Exists(word => Hints(word, qualifier)) ? -1 : 1));
        var names = matches.Any() ? matches : Nearest(All.Select(each => each.Name).Where(InFamily), details);
        return [.. names.Take(MostSuggestions)];
    }

    private static IEnumerable<string> Nearest(IEnumerable<string> family, List<string> details)
    {
        static double? NumberOf(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : null;

        var asked = details.Select(NumberOf).LastOrDefault(number => number is >= 10 and < 1000);
        return family.Where(each => QualifiersOf(each).Length == 0).OrderBy(each => Math.Abs((NumberOf(ClassOf(each)) - asked) ?? 0));
    }

    private static bool Hints(string word, string qualifier) => qualifier switch
    {
        "cathodic" => word is "cathodic" or "cp" or "seawater" or "sea",
        "corroding" => word is "free" or "fc" || word.StartsWith("corro", StringComparison.Ordinal),
        _ => qualifier.StartsWith(word, StringComparison.Ordinal) && word.Length > 2,
    };

    private static string ClassOf(string name) => name.Split(':')[1].Replace("shear-", string.Empty).ToLowerInvariant();

    private static string[] QualifiersOf(string name) =>
        [.. name.Contains("shear") ? ["shear"] : Array.Empty<string>(), .. name.Split(':').Skip(2)];

    private static List<string> WordsOf(string name) => [.. Word().Matches(name.ToLowerInvariant()).Select(match => match.Value)];

    // A class such as F1 or C' stays one word; otherwise letters and digits are split, as in FAT71.
    [GeneratedRegex(@"en1993|c203|(?<![a-z])[a-z][1-3'](?!\d)|[a-z]+|\d+")]
    private static partial Regex Word();
}
