using System.Collections.Frozen;

namespace FatigueGrpc.Files.Columns;

/// <summary>The words of column headings, in lower case, without accents, and with σ written as s.</summary>
internal static class Vocabulary
{
    /// <summary>Blocks from here on are named by their level, which does not say which comes first.</summary>
    public const int FirstUnorderedBlock = 100;

    private const string Accented = "áàâãåçéèêëíìîïñóòôõøúùûąćęłńśźż";
    private const string Unaccented = "aaaaaceeeeiiiinooooouuuacelnszz";

    private static readonly (Terms Terms, string Words)[] Entries =
    [
        (Terms.None, "of at the per until applied nominal nom axial machine standard engineering cyclic fatigue observed measured"),
        (Terms.None, "value values level tensile actual ch channel is has occurred single bending gross net rainflow centre center mid"),
        (Terms.None, "zum der de du des di del da la le ala alla hasta ate van tot nominale appliquee aplicada"),
        (Terms.Total, "total totals sum summe gesamt totale totales"),
        (Terms.Total | Terms.Cycles, "gesamtlastspiele gesamtlastspielzahl gesamtzyklen"),
        (Terms.Cumulative, "cumulative cumulated cum cumul accumulated accum running elapsed kumuliert"),
        (Terms.Cumulative, "kumulierte kumulativ cumule cumules acumulado acumulados cumulati cumulativi"),
        (Terms.Stress, "stress stresses s sig spannung nennspannung spannungs contrainte contraintes esfuerzo tensión tensao"),
        (Terms.Stress, "tensione sforzo spanning spaenning naprezenie naprezenia"),
        (Terms.Force, "force load f p kraft last standardkraft charge carga fuerza forca forza carico kracht sila"),
        (Terms.Max, "max maxi maximum maximal maximale maxima maximo massima massimo upper maks maksymalne"),
        (Terms.Max | Terms.Stress, "smax maxstress sigmamax so oberspannung maximalspannung tensionmaxima"),
        (Terms.Max | Terms.Force, "fmax pmax fo oberlast oberkraft"),
        (Terms.Min, "min mini minimum minimal minimale minima minimo lower valley trough minimalne"),
        (Terms.Min | Terms.Stress, "smin minstress sigmamin unterspannung minimalspannung tensionminima"),
        (Terms.Min | Terms.Force, "fmin pmin unterlast unterkraft"),
        (Terms.Peak, "peak"),
        (Terms.Amplitude, "amplitude amplitudes amp ampl alternating alt amplitud ampiezza amplituda alternee alternante"),
        (Terms.Amplitude | Terms.Stress, "sa samp salt sigmaa spannungsamplitude spannungsausschlag ausschlagspannung"),
        (Terms.Amplitude | Terms.Stress, "nennspannungsamplitude"),
        (Terms.Amplitude | Terms.Force, "fa kraftamplitude lastamplitude"),
        (Terms.Range, "range ranges delta schwingbreite doppelamplitude etendue rango intervallo escursione faixa zakres"),
        (Terms.Range | Terms.Stress, "sr ds dsigma srange spannungsschwingbreite nennspannungsschwingbreite spaenningsvidd"),
        (Terms.Mean, "mean means moyenne media medio mittelwert"),
        (Terms.Mean | Terms.Stress, "sm smean sigmam mittelspannung"),
        (Terms.Mean | Terms.Force, "fm mittellast mittelkraft"),
        (Terms.Mean | Terms.Unknown, "static steady offset bias preload prestress vorspannung vorlast"),
        (Terms.Double, "double doppelte doble doppia"),
        (Terms.Half, "half semi halbe demi"),
        (Terms.Ratio, "r ratio rvalue rratio rwert stressratio spannungsverhaeltnis lastverhaeltnis rapport relacion razao rapporto"),
        (Terms.Cycles, "cycles cycle cyc n ni ncycles zyklen zyklus zyklenzahl lastspiele lastspielzahl lastwechsel"),
        (Terms.Cycles, "schwingspiele schwingspielzahl ciclos cicli cycli cykler cykle cykli"),
        (Terms.Cycles | Terms.Counted, "count counts occurrences occurrence haeufigkeit"),
        (Terms.Cycles | Terms.Counted | Terms.Cumulative, "exceedance exceedances summenhaeufigkeit"),
        (Terms.Cycles | Terms.Failure, "nf life lifetime endurance cyclestofailure lebensdauer bruchlastspielzahl bruchschwingspielzahl"),
        (Terms.Cycles | Terms.Failure, "vida vita devie"),
        (Terms.Cycles | Terms.Reversals, "reversals 2nf 2n"),
        (Terms.Log, "log log10 lg"),
        (Terms.Log | Terms.NaturalLog, "ln"),
        (Terms.Log | Terms.Cycles, "logn lognf log10n log10nf lgn"),
        (Terms.Failure, "failure failed fail fracture fractured break breaking broken broke rupture bruch gebrochen"),
        (Terms.Failure, "arupture rompu rompue rotura ruptura rottura arottura falla fallo falha breuk brott"),
        (Terms.Runout, "runout runouts ro censored cens suspended suspension survived unbroken intact durchlaeufer censure censurado"),
        (Terms.Outcome, "status result outcome event censor censoring ergebnis resultat resultado esito"),
        (Terms.Flag, "flag indicator marker"),
        (Terms.Strength, "strength uts ultimate rm zugfestigkeit festigkeit bruchspannung"),
        (Terms.Time, "time t timestamp duration seconds zeit pruefzeit laufzeit temps tiempo tempo tijd"),
        (Terms.Time | Terms.Failure, "tb tf bruchzeit"),
        (Terms.Frequency, "frequency freq frequenz frequence frecuencia frequenza frequencia"),
        (Terms.Density, "psd asd spectral density spectrum leistungsdichte"),
        (Terms.Specimen, "specimen coupon probe eprouvette probeta provino"),
        (Terms.Material, "material materials laminate alloy werkstoff materiau materiale materiaal"),
        (Terms.Index, "sample record test id no nr num number index name point points step nombre numero liczba aantal antal"),
        (Terms.Block, "block blocks stage"),
        (Terms.From, "from start von"),
        (Terms.To, "to end bis nach"),
        (Terms.Bin, "bin bins class edge bound klasse"),
        (Terms.Strain | Terms.OtherQuantity, "strain eps epsilon dehnung deformation deformacion deformazione deformacao"),
        (Terms.Strain | Terms.OtherQuantity | Terms.Amplitude, "straina epsa dehnungsamplitude"),
        (Terms.OtherQuantity, "displacement extension position stroke temperature acceleration voltage weg standardweg"),
        (Terms.OtherQuantity, "temp thickness width diameter length radius modulus poisson aspect volume angle roughness ra rz kt"),
    ];

    // Russian inflects its words, and Chinese and Japanese write them without spaces.
    private static readonly (Terms Terms, string Stems)[] StemEntries =
    [
        (Terms.Stress, "напряжен 应力 應力 応力 응력"),
        (Terms.Force, "нагрузк сила 载荷 荷重 하중"),
        (Terms.Max, "макс 最大 최대"),
        (Terms.Min, "мин 最小 최소"),
        (Terms.Amplitude, "амплитуд 振幅 幅值 진폭"),
        (Terms.Range, "размах 范围 範囲 범위"),
        (Terms.Mean, "средн 平均 평균"),
        (Terms.Ratio, "асимметри 比 비"),
        (Terms.Cycles, "цикл долговечн 循环次数 循环 周次 寿命 繰返し数 繰り返し数 サイクル数 사이클 수명"),
        (Terms.Failure, "разрушен 破断 破坏 失效 파단"),
        (Terms.None, "число количеств коэффициент до 疲劳 疲労 피로"),
    ];

    private static readonly FrozenDictionary<string, Terms> Words = Pairs(Entries).ToFrozenDictionary();

    private static readonly KeyValuePair<string, Terms>[] Stems = [.. Pairs(StemEntries)];

    public static Terms? Find(string word) =>
        Words.TryGetValue(word, out var terms) ? terms
        : System.Text.Ascii.IsValid(word) ? null
        : Words.TryGetValue(WithoutAccents(word), out terms) ? terms
        : ByStems(word);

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

    private static IEnumerable<KeyValuePair<string, Terms>> Pairs((Terms Terms, string Words)[] entries) =>
        entries.SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Terms)));

    private static string WithoutAccents(string word) =>
        string.Concat(word.Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at] : letter));

    private static Terms? ByStems(string word)
    {
        if (Array.Find(Stems, stem => word.StartsWith(stem.Key, StringComparison.Ordinal)) is not { Key: not null } first)
        {
            return null;
        }

        var isWholeWord = word.Length == first.Key.Length || word[0] is >= 'а' and <= 'я';
        return isWholeWord ? first.Value : first.Value | Find(word[first.Key.Length..]);
    }
}
