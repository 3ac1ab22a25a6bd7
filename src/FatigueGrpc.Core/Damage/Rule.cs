namespace FatigueGrpc.Core.Damage;

/// <summary>A way to add up damage. Checkpoints store these values.</summary>
public enum Rule
{
    /// <summary>Kim's rule: damage passes between levels along lines of equal damage.</summary>
    IsoDamage = 1,

    /// <summary>Palmgren and Miner's linear sum.</summary>
    Miner = 2,

    /// <summary>Strength falls as a power of the life used; with an exponent of 1, Broutman and Sahu's rule.</summary>
    ResidualStrength = 3,

    /// <summary>Manson and Halford's damage curve approach.</summary>
    MansonHalford = 4,

    /// <summary>Hou and Xu's continuum damage.</summary>
    Continuum = 5,
}
