using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>How many groups serve in each role.</summary>
/// <param name="Summands">As a further term of a sum.</param>
/// <param name="Arguments">As the argument of each function that is not periodic.</param>
/// <param name="Angles">As an angle, with each of its usual multiples.</param>
/// <param name="Scanned">As an angle of any frequency.</param>
/// <param name="Pairs">How many pairs of groups serve, added or subtracted, as an angle.</param>
internal sealed record Breadth(int Summands, int Arguments, int Angles, int Scanned, int Pairs);

/// <summary>
/// What a formula may gain in one step: each allowed function of each simple group. A smooth function needs only a rough
/// start, since its constants and exponents are fitted. A periodic one shows only near its true angle, so there are many.
/// </summary>
internal sealed class FactorLibrary
{
    // Beside its two columns: the bracket, its products, and its places in the tables.
    private const int BytesPerBracket = 400;

    private static readonly double[] Multiples = [1, 2, 0.5, 4, 3, Math.PI, 2 * Math.PI, 4 * Math.PI];
    private static readonly double[] CommonMultiples = [1, 2, 0.5];

    private readonly PointSet _points;
    private readonly Product _one;

    public FactorLibrary(
        PointSet points, Powers[] groups, IReadOnlyList<ScalarFunction> functions, Breadth breadth, RunContext context)
    {
        (_points, _one, Functions) = (points, new Product(1, points.Groups.One, []), functions);
        Monomials = [points.Groups.One, .. groups.Take(breadth.Summands)];
        MonomialCosts = Array.ConvertAll(Monomials, monomial => monomial.Cost);
        MonomialColumns = Array.ConvertAll(Monomials, points.Values);
        Bracket[] waves = [.. Angles(groups, breadth).SelectMany(angle => Waves.Select(wave => new Bracket(wave, angle)))];
        Bracket[] signed = [.. groups.Take(breadth.Arguments).SelectMany(Signed)];
        Bracket[] smooth =
            [.. groups.Take(breadth.Arguments).SelectMany((group, rank) => Smooth(group, rank < breadth.Arguments / 3))];

        // Where the memory does not hold them all, the cheapest of each kind stay.
        double bytes = (waves.Length + signed.Length + smooth.Length) * (2.0 * sizeof(double) * points.Count + BytesPerBracket);
        double share = context.MemoryBytes / Math.Min(Tuning.Memory.HoldsAllFactors, bytes / Tuning.Memory.OfFactors);
        Evaluated[] Evaluate(Bracket[] brackets) => context.Map(
            share >= 1 ? brackets : [.. brackets.OrderBy(FactorTable.Cost).Take((int)(share * brackets.Length))],
            bracket => Evaluated.Of(new BracketValues(bracket, points)));
        SimplestWaves = [.. groups.TakeWhile(group => group.Cost == 1).Where(group => group.Exponents.Sum() > 0)
            .Take(Tuning.Formulas.SimplestAngles)
            .SelectMany(group => Waves.Select(wave => new Bracket(wave, [Term(1, group)])))];
        Evaluated[] periodic = Evaluate(waves);
        Values = new FactorTable(
            Evaluate(signed).Concat(periodic).Select(values => (values.Bracket, values.Value)),
            new QrFactorization([points.Ones]));
        Logs = new FactorTable(
            Evaluate(smooth).Concat(periodic).Select(values => (values.Bracket, values.Log)),
            new QrFactorization([points.Ones, .. points.Logs]));
    }

    public IReadOnlyList<ScalarFunction> Functions { get; }

    /// <summary>The periodic functions without poles. A tangent is their quotient.</summary>
    public IEnumerable<ScalarFunction> Waves =>
        Functions.Where(function => function.Row.IsPeriodic && function.Operator != Operator.Tan);

    public ScalarFunction? Exponential => Functions.FirstOrDefault(function => function.Operator == Operator.Exp);

    /// <summary>Those of the inputs that have no unit, and so may be angles.</summary>
    public Bracket[] SimplestWaves { get; }

    public Powers[] Monomials { get; }

    public int[] MonomialCosts { get; }

    public double[][] MonomialColumns { get; }

    /// <summary>The logarithms of brackets, for finding a factor with any power.</summary>
    public FactorTable Logs { get; }

    /// <summary>The values of brackets that may change sign, for finding a term that holds one.</summary>
    public FactorTable Values { get; }

    /// <summary>From one to the next, the phase across the bulk of the values grows by one radian.</summary>
    public static IEnumerable<double> Frequencies(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double spread = sorted[^(1 + sorted.Length / 20)] - sorted[sorted.Length / 20];
        return Enumerable.Range(1, Tuning.Formulas.RadiansScanned).Select(radians => radians / spread);
    }

    // The symbols of two groups, where a factor of both counts once.
    private static int CostOfPair(Powers a, Powers b)
    {
        int cost = a.Cost + b.Cost;
        for (int i = 0; i < a.Exponents.Length; i++)
        {
            cost -= a.Exponents[i] != 0 && a.Exponents[i] == b.Exponents[i] ? a.Atoms[i].Cost(a.Exponents[i]) : 0;
        }

        return cost;
    }

    private static Product Term(double coefficient, Powers group) => new(coefficient, group, []);

    private IEnumerable<Bracket> Signed(Powers group)
    {
        yield return new Bracket(null, [_one, Term(-1, group)]);
        yield return new Bracket(null, [_one, Term(-1, group)], 2);
        if (Exponential is { } exp)
        {
            yield return new Bracket(exp, [Term(-1, group)]);
        }

        foreach (ScalarFunction function in Functions.Where(function => function.Operator is Operator.Log or Operator.Tan))
        {
            yield return new Bracket(function, [Term(1, group)]);
        }
    }

    // The constant in front of the group is 1, or puts the function's bend among the data.
    private IEnumerable<Bracket> Smooth(Powers group, bool withRareFunctions)
    {
        double[] sizes = Columns.Quantiles(_points.Values(group), 0, 0.2, 0.5, 0.8, 1);
        double[] bends = [1, 1 / sizes[1], 1 / sizes[3], 0.9 / sizes[4]];
        yield return new Bracket(null, [Term(1 / sizes[2], group)]);
        foreach (double c in (double[])[1, 1 / sizes[2], -1, -2, -0.5, -0.9 / sizes[4], -1.1 / sizes[0]])
        {
            // The sign is such that most values are positive.
            double sign = c * sizes[2] < -1 ? -1 : 1;
            yield return new Bracket(null, [_one.Scaled(sign), Term(sign * c, group)]);
        }

        foreach (ScalarFunction function in Functions.Except(Waves).Where(function => withRareFunctions || function.IsCommon))
        {
            // The power of an exponential sets its rate, so one rate is enough.
            double[] scales = function.Row.IsPeriodic ? CommonMultiples : bends;
            foreach (double c in function.Operator == Operator.Exp ? [1 / sizes[4]] : scales)
            {
                yield return new Bracket(function, [Term(c, group)]);
            }
        }

        // The shifted exponential and logarithm, which pass through zero where the group does.
        foreach (double c in (double[])[1, 1 / sizes[2]])
        {
            if (Exponential is { } exp)
            {
                Product Power(double sign, double rate) => _one.Scaled(sign).Times(new Bracket(exp, [Term(rate, group)]));
                yield return new Bracket(null, [_one.Scaled(-1), Power(1, c)]);
                yield return new Bracket(null, [_one, Power(-1, -c)]);
                yield return new Bracket(null, [_one, Power(1, c)]);
                yield return new Bracket(null, [_one, Power(1, -c)]);
            }

            if (Functions.FirstOrDefault(function => function.Operator == Operator.Log) is { } log)
            {
                yield return new Bracket(log, [_one, Term(c, group)]);
            }
        }
    }

    private IEnumerable<Product[]> Angles(Powers[] groups, Breadth breadth)
    {
        if (!Waves.Any())
        {
            return [];
        }

        IEnumerable<Product[]> multiples = groups.Take(breadth.Angles)
            .SelectMany(group => Multiples.Select(multiple => new[] { Term(multiple, group) }));
        IEnumerable<Product[]> scanned = groups.Take(breadth.Scanned)
            .SelectMany(group => Frequencies(_points.Values(group)).Select(frequency => new[] { Term(frequency, group) }));
        Powers[] paired = [.. groups.Where(group => group.IsWhole).Take(Tuning.Formulas.GroupsPaired)];
        IEnumerable<Product[]> pairs = paired.SelectMany((a, i) => paired.Skip(i + 1).Select(b => new[] { a, b }))
            .OrderBy(pair => CostOfPair(pair[0], pair[1])).Take(breadth.Pairs)
            .SelectMany(pair => CommonMultiples.SelectMany(multiple => new Product[][]
            {
                [Term(multiple, pair[0]), Term(-multiple, pair[1])], [Term(multiple, pair[0]), Term(multiple, pair[1])],
            }));
        return multiples.Concat(scanned).Concat(pairs);
    }

    // Only the columns that the tables keep, so that the others are garbage at once.
    private sealed record Evaluated(Bracket Bracket, double[] Value, double[] Log)
    {
        public static Evaluated Of(BracketValues values) => new(values.Bracket, values.Value, values.Log);
    }
}
