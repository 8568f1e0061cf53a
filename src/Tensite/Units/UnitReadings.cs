namespace Tensite.Units;

/// <summary>
/// Chooses between the two readings of <c>mK</c>, <c>ms</c>, <c>C</c> and <c>F</c> inside a unit. The engineer's reading is taken
/// only where it gives the unit of a common quantity, so <c>W/mK</c> is a conductivity while <c>mm/ms</c> stays a speed.
/// </summary>
internal static class UnitReadings
{
    private static Dimension Conductivity => new(1, 1, -3, Temperature: -1);

    private static Dimension Expansion => new(Temperature: -1);

    /// <summary>Whether <c>ms</c> is metres and seconds: beside nothing but a mass or an amount, as in <c>kg/ms^2</c>.</summary>
    public static bool PartsMs(List<string> symbols) => symbols is [var first, "ms"]
        && UnitSymbols.Find(first)?.Dimension is { } dimension
        && (dimension == new Dimension(Mass: 1) || dimension == new Dimension(Amount: 1));

    /// <summary>Whether a unit that was read with metres times kelvins, or with degrees for C or F, is a thermal one.</summary>
    public static bool IsThermal(Dimension dimension)
    {
        Dimension capacity = new(1, 2, -2, Temperature: -1), length = Dimension.OfLength;
        Dimension[] conductances = [Conductivity, Conductivity / length, Conductivity * length];
        Dimension[] capacities =
            [capacity, capacity / new Dimension(Mass: 1), capacity / new Dimension(Amount: 1), capacity / length.Pow(3)];
        bool isResistance = conductances.Contains(dimension.Pow(-1));
        return dimension == Expansion || conductances.Contains(dimension) || isResistance || capacities.Contains(dimension);
    }

    /// <summary>Whether a unit that was read with metres times kelvins for <c>mK</c> is a common one.</summary>
    public static bool PartsMK(Dimension parted) => parted == Conductivity || parted == Conductivity.Pow(-1)
        || parted == Expansion || parted == Conductivity * Expansion;
}
