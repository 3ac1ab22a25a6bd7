namespace FatigueGrpc.Files.Columns;

/// <summary>
/// A unit of stress or force. A number times <c>Times</c> over <c>Over</c> is MPa or N; two steps keep 241e6 Pa at exactly 241.
/// </summary>
internal sealed record LoadUnit(string Name, bool IsForce, double Times, double Over = 1)
{
    private const double NewtonsPerPound = 4.4482216152605;
    private const double NewtonsPerKilogram = 9.80665;
    private const double Mm2PerSquareInch = 645.16;

    public static readonly LoadUnit Megapascal = new("MPa", false, 1);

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

    public static LoadUnit? Find(string text)
    {
        var name = Units.Plain(text) switch
        {
            "n/mm2" or "nmm-2" or "mn/m2" or "n_mm2" => "mpa",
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
        return Array.Find(All, unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
