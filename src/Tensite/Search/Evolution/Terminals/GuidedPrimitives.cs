using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Terminals;

/// <summary>
/// The libraries of the default strategy. Plasmids are functions of dimensionless groups, so none can fail the unit check,
/// and a host gene gets the cheapest monomial that gives it the target's unit. Any other monomial of that unit differs from
/// it by a group.
/// </summary>
internal static class GuidedPrimitives
{
    // A symbol is one byte, so there can be PrimitiveCodes.MostTerminals in all. UnitTable has a bit for each scalar.
    private const int MostScalars = 64;
    private const int MostStructures = 64;
    private const int MostSeeds = 80;
    private const int MostGroups = 64;

    // Each further group makes every other less likely to be drawn, and plasmids multiply groups themselves.
    private const int FewGroups = 12;

    // A scalar that changes sign multiplies only the simplest structures, for the same reason.
    private const int ScaledStructures = 3;

    // Values that agree this closely, in cosine and in relative spread, are taken to be parallel and constant.
    private const double Parallel = 1 - 1e-13;
    private const double LeastSpread = 1e-9;

    /// <summary>Null if the inputs give nothing of the target's rank.</summary>
    public static PrimitiveSet? Of(EvolutionTask task)
    {
        Terminal[] all = Evaluate(task, task.Scalars, MostScalars);

        // No group could take a factor that changes sign out of a repair again, so one is used only where its unit needs it.
        Terminal[] scalars = Array.FindAll(all, scalar => scalar.IsDivisor);
        var table = new UnitTable(scalars);
        Terminal[] needed = [.. all.Except(scalars).Where(scalar => table.Find(scalar.Unit) is null)];
        Expression[] ratios = [.. all.Except(scalars).Except(needed).Select(table.Dimensionless)];
        scalars = [.. scalars, .. needed];
        table = needed.Length > 0 ? new UnitTable(scalars) : table;

        IEnumerable<Expression> scaled =
            from scalar in needed
            from structure in task.Structures.Take(ScaledStructures)
            select structure.ScaledBy(scalar.Expression);
        Terminal[] seeds = Evaluate(task, task.Seeds, MostSeeds);
        Terminal[] bases = Evaluate(task, task.Structures.Concat(scaled), MostStructures);
        Terminal[] groups = [.. Evaluate(task, Groups(task, table, ratios), MostGroups).Where(group => Varies(group.Values))];
        if (bases.Length + seeds.Length == 0)
        {
            return null;
        }

        // The plain bases are drawn at least as often as the seeds, however many those are.
        Primitive[] plain = PrimitiveSet.Range(seeds.Length, bases.Length);
        int repeats = 1 + seeds.Length / Math.Max(1, plain.Length);
        Primitive[] leaves =
            [.. PrimitiveSet.Range(0, seeds.Length), .. plain.SelectMany(leaf => Enumerable.Repeat(leaf, repeats))];
        Primitive[] numbers = PrimitiveSet.Range(seeds.Length + bases.Length, groups.Length);
        table.Offset = seeds.Length + bases.Length + groups.Length;
        return new PrimitiveSet(
            [.. seeds, .. bases, .. groups, .. scalars],
            Hosts(task.Target.Rank, leaves, hasPlasmids: groups.Length > 0),
            groups.Length == 0 ? null : Plasmids(task.Options, numbers),
            PrimitiveSet.UnitsOf(task))
        {
            Repairs = table,
            Seeds = PrimitiveSet.Range(0, seeds.Length),
            MayDivideBySums = Allows(task.Options, "rational"),
        };
    }

    // The weights follow how often each function occurs in laws. A root is mostly a function and later places mostly terminals,
    // so that a new gene is short.
    private static Alphabet Hosts(int rank, Primitive[] leaves, bool hasPlasmids)
    {
        Primitive[] functions =
        [
            .. Weighted(Primitive.Plasmid, 4, hasPlasmids),
            .. Weighted(Primitive.Dot, 2, rank == 2),
            .. Weighted(Primitive.AddScaled, 1, rank > 0),
        ];
        return new Alphabet(functions, leaves, functionShares: [0.8, 0.25, 0.15]);
    }

    private static Alphabet Plasmids(SearchOptions options, Primitive[] groups)
    {
        bool hasSums = options.Functions is not { Count: 0 };
        Primitive[] functions =
        [
            Primitive.Multiply, Primitive.Divide, Primitive.Reciprocal, Primitive.Reciprocal, Primitive.Square,
            .. Weighted(Primitive.OnePlus, 4, hasSums),
            .. Weighted(Primitive.AddScaled, 2, hasSums),
            .. Weighted(Primitive.Power, 2, Allows(options, "power")),
            .. Weighted(Primitive.Sqrt, 1, Allows(options, "sqrt")),
            .. Weighted(Primitive.Exp, 1, Allows(options, "exp")),
            .. Weighted(Primitive.Log, 1, Allows(options, "log")),
            .. Weighted(Primitive.Tanh, 1, Allows(options, "tanh")),
        ];
        return new Alphabet(functions, groups, functionShares: [0.85, 0.7, 0.4, 0.2]);
    }

    private static IEnumerable<Primitive> Weighted(Primitive function, int weight, bool isWanted) =>
        Enumerable.Repeat(function, isWanted ? weight : 0);

    private static bool Allows(SearchOptions options, string function) => options.Functions?.Contains(function) ?? true;

    // The caller's groups, the cheapest of our own and any that bring in a further scalar, and the functions within the seeds.
    private static IEnumerable<Expression> Groups(EvolutionTask task, UnitTable table, Expression[] ratios)
    {
        List<Expression> groups = [.. task.Groups.Take(FewGroups)];
        ulong covered = 0;
        foreach ((int index, (Expression group, ulong members)) in table.Groups().Index())
        {
            if (index < FewGroups || (members & ~covered) != 0)
            {
                groups.Add(group);
                covered |= members;
            }
        }

        IEnumerable<Expression> functions = task.Seeds.Take(task.SeedTerms)
            .SelectMany(seed => seed.Nodes())
            .Where(node => node is Operation { Rank: 0, Dimension.IsNone: true, ConstantValue: null })
            .Where(node => node is not Operation { Operator: Operator.Multiply or Operator.Divide });
        return [.. groups, .. ratios.Take(FewGroups), .. functions.Take(FewGroups / 2)];
    }

    // Leaves out what is not finite, zero, or a multiple of an earlier one with the same unit.
    private static Terminal[] Evaluate(EvolutionTask task, IEnumerable<Expression> candidates, int most)
    {
        List<(Terminal Terminal, double Norm)> kept = [];
        foreach (Expression expression in candidates.TakeWhile(_ => kept.Count < most))
        {
            var terminal = Terminal.Of(expression, task.Evaluator, Terminal.CostOf(expression));
            double norm = Kernels.Norm(terminal.Values);
            bool IsMultiple((Terminal Terminal, double Norm) other) => other.Terminal.Unit == terminal.Unit
                && Math.Abs(Kernels.Dot(other.Terminal.Values, terminal.Values)) / other.Norm / norm > Parallel;
            if (double.IsFinite(norm) && norm > 0 && !kept.Exists(IsMultiple))
            {
                kept.Add((terminal, norm));
            }
        }

        return [.. kept.Select(entry => entry.Terminal)];
    }

    private static bool Varies(double[] values) =>
        Array.Exists(values, value => Math.Abs(value - values[0]) > LeastSpread * Math.Abs(values[0]));
}
