using System.Collections.Frozen;
using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>The words, letters and signs with which laboratories write whether a specimen broke.</summary>
internal static partial class OutcomeWords
{
    private static readonly FrozenSet<string> Survived = FrozenSet.Create(
        "nf", "dnf", "dl", "susp", "survivor", "survival", "unfailed", "nofail", "nocrack", "nocracks", "notcracked", "uncracked",
        "nobreak", "norupture", "nonfailure", "nonfailed", "rightcensored", "ohnebruch", "keinriss", "keinanriss", "nichtgebrochen",
        "nonrompu", "nonrompue", "nonrotto", "noroto", "sinrotura", "intacto", "intakt", "integro", ">", ">>", "→", "⇒", "➔", "↗", "=>");

    private static readonly FrozenSet<string> Broke = FrozenSet.Create("crack", "cracked", "riss", "anriss", "rotto", "roto", "ruptured");

    // These mean something only beside each other: F and S could be fast and slow.
    private static readonly (string Failure, string Runouts)[] Pairs =
    [
        ("f", "s r c u p n"), ("b", "d u n"), ("x", "o ○"), ("×", "o ○"), ("*", "o ○"), ("●", "○"),
        ("fail", "pass ok"), ("failed", "passed ok"),
    ];

    /// <summary>A cell in lower case, without punctuation, and with 1.0 as 1.</summary>
    public static string Word(Cell cell)
    {
        if (cell.Text is [] or [>= '0' and <= '9'])
        {
            return cell.Text;
        }

        var text = NumberText.Fold(cell.Text).ToLowerInvariant().Replace("ä", "ae");
        var number = text.Replace(',', '.').TrimEnd('0').TrimEnd('.');
        return text is [>= '0' and <= '9', '.' or ',', ..] ? number : string.Concat(text.Where(letter => !" -_./".Contains(letter)));
    }

    public static bool SaysRunout(Cell cell) => cell.Text is not ([] or [>= '0' and <= '9']) && Word(cell) is var word
        && (Vocabulary.Find(word) == Terms.Runout || Survived.Contains(word) || RunoutClause().IsMatch(cell.Text));

    public static bool SaysFailure(Cell cell) => Word(cell) is var word
        && (Vocabulary.Find(word) == Terms.Failure || Broke.Contains(word) || (FailureRemark().IsMatch(cell.Text) && !MayMeanRunout(cell)));

    /// <summary>"Retest of a run-out" and "no failure at the grips" may describe a test that broke.</summary>
    public static bool MayMeanRunout(Cell cell) => RunoutHint().IsMatch(cell.Text);

    /// <summary>The whole text is a phrase such as "no failure" or "not broken".</summary>
    public static bool DeniesFailure(string text) => Denial().IsMatch(text);

    public static bool? YesOrNo(string word) => word switch
    {
        "1" or "yes" or "y" or "true" or "t" or "x" or "*" or "✓" or "ja" or "j" or "wahr"
            or "oui" or "vrai" or "si" or "sí" or "sim" => true,
        "0" or "no" or "n" or "false" or "nein" or "falsch" or "non" or "faux" or "não" => false,
        _ => null,
    };

    /// <summary>Of a column's two marks, the one for a run-out, if they are a customary pair such as F and S.</summary>
    public static string? RunoutOfPair(string one, string other)
    {
        static bool IsPair(string failure, string runout) =>
            Array.Exists(Pairs, pair => pair.Failure == failure && pair.Runouts.Split(' ').Contains(runout))
            || (failure is "f" or "b" && SaysRunout(new Cell(runout)));
        return IsPair(one, other) ? other : IsPair(other, one) ? one : null;
    }

    [GeneratedRegex(
        @"(^|[,;:(]) *((specimen|sample|test) )?(run[ _-]?outs?\b( (at|after) [^,;]*)?|no (failure|fracture|cracks?)|not (failed|broken)"
        + @"|did not (fail|break)|unbroken|intact|dnf|kein bruch) *($|[,;:().])",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutClause();

    [GeneratedRegex(
        @"\b(r[ua]n[ _-]?out|(no|non|not|never|without|n't)[ -](fail|fracture|br[eo])|un(broken|failed)"
        + "|stopped|suspended|discontinued|survived"
        + "|durchl|kein bruch|abgebrochen)",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutHint();

    [GeneratedRegex(@"^(no|not|non|did not|without|kein|ohne|nicht|sans|sin|sem)[ _-]\p{L}+(?<!s)$", RegexOptions.IgnoreCase)]
    private static partial Regex Denial();

    [GeneratedRegex(
        @"^((grip|tab|gauge|gage|fatigue) (failure|fracture)|(failed|broke|fractured) (at|in|near) .*)$", RegexOptions.IgnoreCase)]
    private static partial Regex FailureRemark();
}
