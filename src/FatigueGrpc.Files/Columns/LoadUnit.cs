namespace FatigueGrpc.Files.Columns;

/// <summary>
/// A unit of stress, force or strain. A number times <c>Times</c> over <c>Over</c> is in MPa, N or mm/mm.
/// Two steps keep 241e6 Pa at exactly 241.
/// </summary>
internal sealed record LoadUnit(string Name, bool IsForce, double Times, double Over = 1)
{
    private const double NewtonsPerPound = 4.4482216152605;
    private const double NewtonsPerKilogram = 9.80665;
    private const double Mm2PerSquareInch = 645.16;

    public static readonly LoadUnit Megapascal = new("MPa", false, 1);

    public static readonly LoadUnit Microstrain = new("microstrain", false, 1, 1e6) { IsStrain = true };
    public static readonly LoadUnit Percent = new("%", false, 1, 100) { IsStrain = true };
    public static readonly LoadUnit PlainStrain = new("mm/mm", false, 1) { IsStrain = true };

    private static readonly LoadUnit Millistrain = new("mm/m", false, 1, 1e3) { IsStrain = true };

    private static readonly LoadUnit[] All =
    [
        new("Pa", false, 1, 1e6),
        new("kPa", false, 1, 1e3),
        Megapascal,
        new("GPa", false, 1e3),
        new("psi", false, NewtonsPerPound, Mm2PerSquareInch),
        new("ksi", false, 1e3 * NewtonsPerPound, Mm2PerSquareInch),
        new("kgf/mm2", false, NewtonsPerKilogram),
        new("N", true, 1),
        new("kN", true, 1e3),
        new("lbf", true, NewtonsPerPound),
        new("kip", true, 1e3 * NewtonsPerPound),
    ];

    public static string Names => string.Join(", ", All.Select(unit => unit.Name));

    public static string StrainNames => "microstrain, %, mm/m, mm/mm";

    public bool IsStrain { get; private init; }

    public static LoadUnit? FindAny(string text) => Find(text) ?? FindStrain(text);

    public static LoadUnit? FindStrain(string text) => Units.Plain(text).Replace('µ', 'u').Replace('μ', 'u').Replace('ε', 'e') switch
    {
        "microstrain" or "microstrains" or "micro-strain" or "micro_strain" or "ustrain" or "ustr" or "ue" or "ueps" or "um/m"
            or "um_m" or "um_per_m" or "uin/in" or "microeps" or "mikrodehnung" => Microstrain,
        "%" or "percent" or "pct" or "%strain" => Percent,
        "mm/m" or "‰" or "millistrain" => Millistrain,
        "mm/mm" or "m/m" or "in/in" or "mm_mm" or "mm_per_mm" or "strain" => PlainStrain,
        _ => null,
    };

    /// <summary>A unit of stress or force.</summary>
    public static LoadUnit? Find(string text)
    {
        var name = Units.Plain(text) switch
        {
            "n/mm2" or "nmm-2" or "mn/m2" or "n_mm2" or "n/qmm" or "nmm2" or "n.mm-2" or "n*mm-2" or "мпа" => "mpa",
            "кн" => "kn",
            "n/m2" => "pa",
            "kn/m2" => "kpa",
            "kn/mm2" => "gpa",
            "lbf/in2" or "lb/in2" => "psi",
            "kg/mm2" or "kp/mm2" => "kgf/mm2",
            "kpsi" => "ksi",
            "lb" or "lbs" => "lbf",
            "kips" => "kip",
            "newton" or "newtons" => "n",
            var plain => plain,
        };

        // Rare units are not offered in messages. Only its case tells MN from mN.
        return name switch
        {
            "mn" when text.Contains("MN", StringComparison.Ordinal) => new("MN", true, 1e6),
            "dan" => new("daN", true, 10),
            "kgf" => new("kgf", true, NewtonsPerKilogram),
            "dan/mm2" => new("daN/mm2", false, 10),
            _ => null as LoadUnit,
        } ?? Array.Find(All, unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
