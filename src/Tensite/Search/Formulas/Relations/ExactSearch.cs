namespace Tensite.Search.Formulas.Relations;

/// <summary>The searches for relations of one target, which go on between the turns of the search for formulas.</summary>
/// <param name="target">What the formula should give.</param>
/// <param name="monomial">Has the target's unit.</param>
/// <param name="space">The groups and the functions.</param>
/// <param name="plainest">The best short formula so far.</param>
internal sealed class ExactSearch(ScalarTarget target, Powers monomial, FormulaSpace space, Product plainest)
{
    private readonly HashSet<(long Factors, long Functions)> _peeled = [];
    private RelationSearch? _whole;
    private int _rounds;
    private bool _triedFunctions;

    /// <summary>The inputs that the target holds only as powers, and the others.</summary>
    public Separation Separation => field ??= Separate([], plainest.Factors)!;

    private bool IsPossible =>
        target.Resolution < Tuning.Relations.CoarsestResolution && space.Groups.Atoms.Count <= Tuning.Relations.MostScalars;

    /// <summary>The exact formulas of the cheapest search that has any.</summary>
    /// <param name="rough">The best formulas so far.</param>
    /// <param name="rounds">Of the whole target, in all.</param>
    public Product[] Run(IEnumerable<Product> rough, int rounds)
    {
        Func<Product[]>[] searches =
        [
            () => OfWhole(Tuning.Relations.QuickRounds), () => OfRest(rough), () => OfWhole(rounds),
            () => rounds > Tuning.Relations.QuickRounds ? WithFunctions() : [],
        ];
        return IsPossible ? searches.Select(search => search()).FirstOrDefault(found => found.Length > 0, []) : [];
    }

    /// <summary>Searches the target as it is, up to so many rounds in all.</summary>
    public Product[] OfWhole(int rounds)
    {
        Reach[] further = [.. Tuning.Relations.Rounds.Take(rounds).Skip(_rounds)];
        _rounds += further.Length;
        return IsPossible ? (_whole ??= PoseWhole()).Run(further) : [];
    }

    // As a/c and b/c do, so that their difference is that of two inputs over a common scale.
    private static bool DifferInOneInput((Powers First, Powers Second) pair) =>
        pair.First.Exponents.Zip(pair.Second.Exponents).Where(own => own.First != own.Second).Order().ToArray()
            is [(0, 1), (1, 0)];

    private RelationSearch PoseWhole()
    {
        RelationSearch search = Pose(Separation, [], []);
        search.PoseInsideFunctions();
        return search;
    }

    // An input with a weak effect may have been overlooked, so the separation that the units alone give is posed too.
    private RelationSearch Pose(Separation separation, Bracket[] factors, Bracket[] functions)
    {
        var search = new RelationSearch(target, monomial, space);
        Separation[] both = [separation, Separation.ByUnits(space.Groups, monomial)];
        foreach (Separation one in both.DistinctBy(one => one.Atoms.Length))
        {
            search.Pose(one, factors, functions);
        }

        return search;
    }

    private Product[] WithFunctions()
    {
        if (_triedFunctions)
        {
            return [];
        }

        _triedFunctions = true;
        var search = new RelationSearch(target, monomial, space);
        Powers[] groups = Array.FindAll(space.Groups.Listed, group => group.IsWhole && Separation.Separated(group) == 0);
        foreach (Powers group in groups.Take(Tuning.Relations.Arguments))
        {
            search.PoseFunctionsOf(group, Separation);
        }

        IEnumerable<(Powers, Powers)> pairs =
            groups.SelectMany((second, place) => groups[..place].Select(first => (first, second)).Where(DifferInOneInput));
        foreach ((Powers first, Powers second) in pairs.Take(Tuning.Relations.Arguments))
        {
            search.PoseFunctionsOf(first, second, Separation);
        }

        return search.Run(Tuning.Relations.WithFunctions);
    }

    // Some brackets of a rough formula look right as they are. What they leave depends on fewer inputs, as a rule.
    private Product[] OfRest(IEnumerable<Product> formulas) => formulas.SelectMany(Choices)
        .Where(choice => choice.Factors.Length + choice.Functions.Length > 0)
        .Where(choice => _peeled.Add((Key(choice.Factors), Key(choice.Functions))))
        .Take(Tuning.Relations.PeeledPerTurn)
        .Select(choice => OfRest(choice.Factors, choice.Functions))
        .FirstOrDefault(found => found.Length > 0, []);

    private Product[] OfRest(Bracket[] factors, Bracket[] functions)
    {
        if ((factors.Length == 0 ? Separation : Separate(factors, [])) is not { } separation)
        {
            return [];
        }

        return Pose(separation, factors, functions).Run(Tuning.Relations.AfterPeeling);
    }

    // Null if the factors are zero or not finite somewhere.
    private Separation? Separate(Bracket[] factors, Bracket[] held)
    {
        PointSet points = space.Points(target.Rows, int.MaxValue);
        ScalarTarget rest = target.Over(points, new ProductValues(new Product(1, space.Groups.One, factors), points).Unscaled);
        return rest.Rows.Length < points.Count
            ? null
            : Separation.ByCurvature(rest.LogLoss(points, Tuning.Formulas.LogShare), monomial, held);
    }

    // All the simple factors, each by itself, and each simple function as a variable.
    private static IEnumerable<(Bracket[] Factors, Bracket[] Functions)> Choices(Product formula)
    {
        Bracket[] factors = [.. formula.Factors.Select(Snapping.Simple).OfType<Bracket>()];
        yield return (factors, []);
        foreach (Bracket factor in factors)
        {
            yield return ([factor], []);
        }

        IEnumerable<Bracket> functions = formula.All().SelectMany(product => product.Factors)
            .Where(factor => factor.Function is not null)
            .Select(factor => Snapping.Simple(factor with { Power = 1 })).OfType<Bracket>();
        foreach (Bracket function in functions)
        {
            yield return ([], [function]);
        }
    }

    private long Key(Bracket[] brackets) => FormulaSize.Of(new Product(1, space.Groups.One, brackets)).Key;
}
