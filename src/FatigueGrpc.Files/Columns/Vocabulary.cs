using System.Collections.Frozen;

namespace FatigueGrpc.Files.Columns;

/// <summary>What the words of a heading say.</summary>
[Flags]
internal enum Terms
{
    None = 0,
    Stress = 1 << 0,
    Force = 1 << 1,
    Max = 1 << 2,
    Min = 1 << 3,
    Peak = 1 << 4,
    Amplitude = 1 << 5,
    Range = 1 << 6,
    Mean = 1 << 7,
    Ratio = 1 << 8,
    Cycles = 1 << 9,
    Log = 1 << 10,
    Reversals = 1 << 11,
    Failure = 1 << 12,
    Runout = 1 << 13,
    Outcome = 1 << 14,
    Strength = 1 << 15,
    Time = 1 << 16,
    Specimen = 1 << 17,
    Index = 1 << 18,
    Block = 1 << 19,
    OtherQuantity = 1 << 20,
    Frequency = 1 << 21,
    Flag = 1 << 22,
    Unknown = 1 << 23,
}

/// <summary>The words that laboratories head their columns with, in English and German, in lower case with σ as s.</summary>
internal static class Vocabulary
{
    /// <summary>Blocks from here on are named by their level, which does not say which comes first.</summary>
    public const int FirstUnorderedBlock = 100;

    private static readonly (Terms Terms, string Words)[] Entries =
    [
        (Terms.None, "of to at the per until applied nominal axial machine standard engineering cyclic fatigue observed measured"),
        (Terms.None, "value level total elapsed running tensile actual ch channel is has occurred zum bis"),
        (Terms.Stress, "stress stresses s sig spannung nennspannung"),
        (Terms.Force, "force load f p kraft last standardkraft"),
        (Terms.Max, "max maximum maximal maximale upper"),
        (Terms.Max | Terms.Stress, "smax maxstress sigmamax so oberspannung maximalspannung"),
        (Terms.Max | Terms.Force, "fmax pmax fo oberlast oberkraft"),
        (Terms.Min, "min minimum minimal minimale lower valley"),
        (Terms.Min | Terms.Stress, "smin minstress sigmamin unterspannung minimalspannung"),
        (Terms.Min | Terms.Force, "fmin pmin unterlast unterkraft"),
        (Terms.Peak, "peak"),
        (Terms.Amplitude, "amplitude amp ampl alternating alt"),
        (Terms.Amplitude | Terms.Stress, "sa samp salt sigmaa spannungsamplitude spannungsausschlag ausschlagspannung"),
        (Terms.Amplitude | Terms.Force, "fa kraftamplitude lastamplitude"),
        (Terms.Range, "range delta schwingbreite"),
        (Terms.Range | Terms.Stress, "sr ds srange spannungsschwingbreite"),
        (Terms.Mean, "mean"),
        (Terms.Mean | Terms.Stress, "sm smean sigmam mittelspannung"),
        (Terms.Mean | Terms.Force, "fm mittellast mittelkraft"),
        (Terms.Ratio, "r ratio rvalue rratio rwert stressratio spannungsverhaeltnis lastverhaeltnis"),
        (Terms.Cycles, "cycles cycle n ni ncycles count counts zyklen zyklus zyklenzahl lastspiele lastspielzahl lastwechsel"),
        (Terms.Cycles, "schwingspiele schwingspielzahl"),
        (Terms.Cycles | Terms.Failure, "nf life lifetime cyclestofailure lebensdauer bruchlastspielzahl bruchschwingspielzahl"),
        (Terms.Cycles | Terms.Reversals, "reversals 2nf 2n"),
        (Terms.Log, "log log10 lg"),
        (Terms.Log | Terms.Cycles, "logn lognf log10n log10nf lgn"),
        (Terms.Failure, "failure failed fail fracture fractured break breaking broken broke rupture bruch gebrochen"),
        (Terms.Runout, "runout runouts ro censored suspended suspension survived unbroken durchlaeufer"),
        (Terms.Outcome, "status result outcome event censor censoring ergebnis"),
        (Terms.Flag, "flag indicator marker"),
        (Terms.Strength, "strength uts ultimate rm zugfestigkeit festigkeit bruchspannung"),
        (Terms.Time, "time t timestamp duration seconds zeit pruefzeit"),
        (Terms.Time | Terms.Failure, "tb tf bruchzeit"),
        (Terms.Frequency, "frequency freq frequenz"),
        (Terms.Specimen, "specimen coupon probe"),
        (Terms.Index, "sample test id no nr num number index name point points step"),
        (Terms.Block, "block blocks stage"),
        (Terms.OtherQuantity, "strain displacement extension position stroke temperature acceleration voltage weg dehnung standardweg"),
    ];

    private static readonly FrozenDictionary<string, Terms> Words = Entries
        .SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Terms)))
        .ToFrozenDictionary();

    public static Terms? Find(string word) => Words.TryGetValue(word, out var terms) ? terms : null;

    /// <summary>Which of a row's several stages a word names; 0 for none.</summary>
    public static int Block(string word) => word switch
    {
        "first" or "1st" => 1,
        "second" or "2nd" => 2,
        "third" or "3rd" => 3,
        [>= '1' and <= '9'] => word[0] - '0',
        "high" => FirstUnorderedBlock,
        "low" => FirstUnorderedBlock + 1,
        _ => 0,
    };
}
