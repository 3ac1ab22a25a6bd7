namespace FatigueGrpc.Core.Materials;

/// <summary>A kind of material.</summary>
public enum MaterialClass
{
    /// <summary>Not stated.</summary>
    Unspecified = 0,

    /// <summary>A metal. Its best estimate is Miner's life.</summary>
    Metal = 1,

    /// <summary>A fibre-reinforced laminate. Its lives at untested stress ratios use weights that were fitted to laminates.</summary>
    Laminate = 2,

    /// <summary>A polymer without continuous fibres.</summary>
    Polymer = 3,
}

/// <summary>What is known of a material besides its curves and static strengths.</summary>
public sealed record MaterialTraits
{
    private const int LongestUnit = 16;

    /// <summary>Checks and holds the traits.</summary>
    /// <exception cref="InvalidInputException">A value is out of its range.</exception>
    public MaterialTraits(MaterialClass materialClass = MaterialClass.Unspecified, double? yieldStrength = null, string? loadUnit = null)
    {
        Class = Enum.IsDefined(materialClass)
            ? materialClass
            : throw new InvalidInputException("material_class", $"{(int)materialClass} is not a class. Give metal, laminate or polymer.");
        YieldStrength = yieldStrength is { } given ? Guard.Positive(given, "yield_strength_mpa") : null;
        LoadUnit = loadUnit is null || (loadUnit.Length <= LongestUnit && !loadUnit.Any(char.IsControl))
            ? loadUnit
            : throw new InvalidInputException("load_unit", $"This is not a unit. Give at most {LongestUnit} characters, such as kN.");
    }

    /// <summary>Nothing is known.</summary>
    public static MaterialTraits None { get; } = new();

    /// <summary>The kind of material.</summary>
    public MaterialClass Class { get; }

    /// <summary>The yield strength in MPa. A stress above it raises a warning.</summary>
    public double? YieldStrength { get; }

    /// <summary>For a load-life curve: the unit, such as kN, that stands in place of MPa.</summary>
    public string? LoadUnit { get; }

    internal Warning[] Warnings => LoadUnit is null
        ? []
        : [new("load_life_curve", $"This curve is in {LoadUnit}, not in MPa. Give every load in {LoadUnit}, even where a name says MPa.")];
}
