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
    private const int MostScalars = 64, MostBases = 64, MostSeeds = 80, MostGroups = 64, FewGroups = 12;

    // Below this share of its factors' sizes, a value such as the trace of a deviator is taken for rounding.
    private const double Cancelled = 1e-5;

    /// <summary>Null if the inputs give nothing of the target's rank.</summary>
    public static PrimitiveSet? Of(EvolutionTask task)
    {
        var combinations = new Combinations(task);
        Terminal[] all = Evaluate(task, combinations.Scalars(), MostScalars, mayCancel: true);

        // No group could take a factor that changes sign out of a repair again, so one is used only where its unit needs it.
        Terminal[] scalars = Array.FindAll(all, scalar => scalar.IsDivisor);
        var table = new UnitTable(scalars);
        Terminal[] needed = [.. all.Except(scalars).Where(scalar => table.Find(scalar.Unit) is null)];
        Priced[] ratios = [.. all.Except(scalars).Except(needed).Select(table.Dimensionless)];
        scalars = [.. scalars, .. needed];
        table = needed.Length > 0 ? new UnitTable(scalars) : table;

        IEnumerable<Priced> scaled =
            from scalar in needed
            from basis in combinations.Bases().Take(3)
            select new Priced(basis.Expression.ScaledBy(scalar.Expression), scalar.Cost + basis.Cost);
        Terminal[] seeds = Evaluate(task, task.Seeds.Select(Priced.Of), MostSeeds);
        Terminal[] bases = Evaluate(task, combinations.Bases().Concat(scaled), MostBases, mayCancel: true);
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
    private static IEnumerable<Priced> Groups(EvolutionTask task, UnitTable table, Priced[] ratios)
    {
        List<Priced> groups = [.. task.Groups.Take(FewGroups).Select(Priced.Of)];
        ulong covered = 0;
        foreach ((int index, (Expression group, int cost, ulong members)) in table.Groups().Index())
        {
            if (index < FewGroups || (members & ~covered) != 0)
            {
                groups.Add(new Priced(group, cost));
                covered |= members;
            }
        }

        IEnumerable<Expression> functions = task.Seeds.Take(task.SeedTerms)
            .SelectMany(seed => seed.Nodes())
            .Where(node => node is Operation { Rank: 0, Dimension.IsNone: true, ConstantValue: null })
            .Where(node => node is not Operation { Operator: Operator.Multiply or Operator.Divide });
        return [.. groups, .. ratios.Take(FewGroups), .. functions.Take(FewGroups / 2).Select(Priced.Of)];
    }

    // Leaves out what is not finite, zero, or a multiple of an earlier one with the same unit.
    private static Terminal[] Evaluate(EvolutionTask task, IEnumerable<Priced> candidates, int most, bool mayCancel = false)
    {
        List<(Terminal Terminal, double Norm)> kept = [];
        foreach ((Expression expression, int cost) in candidates.TakeWhile(_ => kept.Count < most))
        {
            var terminal = Terminal.Of(expression, task.Evaluator, cost);
            double norm = Kernels.Norm(terminal.Values);
            bool IsMultiple((Terminal Terminal, double Norm) other) => other.Terminal.Unit == terminal.Unit
                && Math.Abs(Kernels.Dot(other.Terminal.Values, terminal.Values)) / other.Norm / norm > 1 - 1e-13;
            double rounding = mayCancel ? Cancelled * Kernels.Norm(Bound(expression, task.Evaluator)) : 0;
            if (double.IsFinite(norm) && norm > rounding && !kept.Exists(IsMultiple))
            {
                kept.Add((terminal, norm));
            }
        }

        return [.. kept.Select(entry => entry.Terminal)];
    }

    // How large a combination of inputs would be at each point if nothing cancelled.
    private static double[] Bound(Expression expression, Evaluator evaluator)
    {
        static Expression Size(Expression node) => node switch
        {
            Symbol => node.Apply(Operator.Norm),
            Operation { Operator: Operator.Determinant } => Size(node.Arguments[0]).Pow(node.Arguments[0].Size),
            Operation { Operator: not (Operator.Inverse or Operator.Sqrt) } =>
                node.Arguments.Select(Size).Aggregate((a, b) => a * b),
            _ => 0,
        };

        return evaluator.Evaluate(Size(expression))[0];
    }

    private static bool Varies(double[] values) =>
        Array.Exists(values, value => Math.Abs(value - values[0]) > 1e-9 * Math.Abs(values[0]));
}
