using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>What genes are made of, and which units they must have.</summary>
/// <param name="Terminals">Those of the alphabets first, then the scalars that repair units.</param>
/// <param name="Hosts">The tensors and their operators.</param>
/// <param name="Plasmids">The scalars and theirs. Null if there are no scalars, and so no <c>p</c>.</param>
/// <param name="Units">The target's unit over each unit that a coefficient may carry.</param>
internal sealed record PrimitiveSet(Terminal[] Terminals, Alphabet Hosts, Alphabet? Plasmids, ulong[] Units)
{
    /// <summary>With it, a gene whose units do not fit is mended instead of failing.</summary>
    public UnitTable? Repairs { get; init; }

    /// <summary>The host terminals that stand for the other stages' terms, in their order.</summary>
    public Primitive[] Seeds { get; init; } = [];

    public bool MayDivideBySums { get; init; } = true;

    public static ulong[] UnitsOf(EvolutionTask task) =>
        [.. task.CoefficientUnits.Select(unit => Terminal.UnitOf(task.Target.Dimension / unit))];

    public static Primitive[] Range(int start, int count) => [.. Enumerable.Range(start, count).Select(PrimitiveCodes.Terminal)];
}
