using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Units;

namespace Tensite.Search.Formulas.Relations;

/// <summary>
/// Finds an algebraic formula of exact data all at once. Any product or quotient of sums and their roots obeys a polynomial
/// relation with the inputs, as does such a root plus a quotient, and linear algebra finds that without starting values.
/// Bracket by bracket, such a formula is reached only through others that fit badly.
/// </summary>
internal sealed class RelationSearch
{
    // The powers of the target: a quotient, the root of one, and their sum.
    private static readonly int[][] Forms = [[0, 1], [0, 2], [0, 1, 2]];

    // A whole multiple of an angle is a polynomial of its waves.
    private static readonly double[] Frequencies = [1, 0.5, 2 * Math.PI];

    // The sum has three polynomials, and is tried only on the plain inputs.
    private const int PlainForms = 2;

    private readonly FormulaSpace _space;
    private readonly ScalarTarget _target;
    private readonly Powers _monomial;
    private readonly ScalarFunction[] _waves;
    private readonly List<Attempt> _attempts = [];

    /// <param name="target">What the formula should give.</param>
    /// <param name="monomial">Has the target's unit.</param>
    /// <param name="space">The groups and the functions.</param>
    public RelationSearch(ScalarTarget target, Powers monomial, FormulaSpace space)
    {
        (_target, _monomial, _space) = (target, monomial, space);
        _waves = [.. space.Functions.Where(function => function.Operator is Operator.Sin or Operator.Cos)];
    }

    private GroupBasis Groups => _space.Groups;

    private Product One => new(1, Groups.One, []);

    private PointSet Points => field ??= _space.Shuffled(_target.Rows);

    /// <summary>Poses the relations of the target, divided by its separated powers and by some brackets.</summary>
    /// <param name="separation">Of the target over those brackets.</param>
    /// <param name="factors">Brackets that it is thought to have as factors.</param>
    /// <param name="functions">Brackets that count as variables, as the inputs do.</param>
    public void Pose(Separation separation, Bracket[] factors, Bracket[] functions)
    {
        Variable[] further = Array.ConvertAll(functions, function => new Variable(One.Times(function)));
        Pose(_target, Points, new Product(1, separation.Monomial, factors), Variables(separation.Atoms, further), null);
    }

    /// <summary>Poses the relations that have the exponential, the logarithm or the waves of a group as variables.</summary>
    public void PoseFunctionsOf(Powers group, Separation separation)
    {
        Product[] Argument(double multiple) => [new Product(multiple, group, [])];
        IEnumerable<Variable[]> Of(Operator kind, params double[] multiples) =>
            from function in _space.Functions
            where function.Operator == kind
            from multiple in multiples
            select new[] { new Variable(One.Times(new Bracket(function, Argument(multiple)))) };

        // An input that is the whole argument is seldom needed beside the function, and its powers would imitate it.
        Variable[] inputs =
            [.. separation.Atoms.Select(Input).Where(input => input.Monomial.Key != group.Key).Select(one => new Variable(one))];
        IEnumerable<Variable[]> functions =
            [.. Of(Operator.Exp, 1, 0.5), .. Of(Operator.Log, 1), .. Frequencies.Select(multiple => WavesOf(Argument(multiple)))];
        IEnumerable<(Variable[], int)> sets =
            functions.Where(own => own.Length > 0).Select(own => (own.Concat(inputs).ToArray(), PlainForms));
        Pose(_target, Points, One with { Monomial = separation.Monomial }, sets, null);
    }

    /// <summary>Poses the quotients that have the exponential or the waves of a sum or difference as variables.</summary>
    public void PoseFunctionsOf(Powers first, Powers second, Separation separation)
    {
        Variable[] inputs = Array.ConvertAll(separation.Atoms, atom => new Variable(Input(atom)));
        IEnumerable<Variable[]> Of(Product[] sum) => _space.Functions.Where(function => function.Operator == Operator.Exp)
            .Select(exp => new[] { new Variable(One.Times(new Bracket(exp, sum))) }).Append(WavesOf(sum));

        IEnumerable<(Variable[], int)> sets =
            from sign in (double[])[-1, 1]
            from own in Of([new Product(1, first, []), new Product(sign, second, [])])
            where own.Length > 0
            select (own.Concat(inputs).ToArray(), 1);
        Pose(_target, Points, One with { Monomial = separation.Monomial }, sets, null);
    }

    /// <summary>Poses the relations of the argument of each function that the target may be.</summary>
    public void PoseInsideFunctions()
    {
        int[] atoms = Separation.ByUnits(Groups, _monomial).Atoms;
        foreach (ScalarFunction outer in _monomial.Dimension.IsNone ? _space.Functions : [])
        {
            if (_target.Inside(outer) is { } inner)
            {
                Pose(inner, _space.Shuffled(inner.Rows), One, Variables(atoms, []), outer);
            }
        }
    }

    /// <summary>
    /// The exact formulas of the first round that has any, which are one function in several spellings. A further call goes on
    /// from where this one ended.
    /// </summary>
    public Product[] Run(IEnumerable<Reach> rounds) => rounds.Select(Run).FirstOrDefault(found => found.Length > 0, []);

    private Product[] Run(Reach reach)
    {
        Product? First(IGrouping<VariableSet, Attempt> alike)
        {
            Product? found = alike.TakeWhile(_ => !_space.Context.MustStop)
                .SelectMany(attempt => attempt.Ansatz.Solutions(reach, reach.Work / _attempts.Count).Select(attempt.Solve))
                .FirstOrDefault(formula => formula is not null);
            alike.Key.Reset();
            return found;
        }

        return [.. _space.Context.Map([.. _attempts.GroupBy(attempt => attempt.Variables)], First).OfType<Product>()];
    }

    private static Product? Confirmed(Product formula, Loss loss)
    {
        FormulaFit fit = new FormulaFit(loss, Levelling.Of(loss, formula)).Improve(Tuning.Formulas.PolishingSteps);
        bool holds = fit.SumOfSquares < Tuning.Relations.AmplifiedSquares * loss.Floor;
        return holds && Snapping.OddConstants(fit.Formula) <= Tuning.Relations.MostOddConstants ? fit.Formula : null;
    }

    private void Pose(
        ScalarTarget own, PointSet points, Product known, IEnumerable<(Variable[] Variables, int Forms)> sets,
        ScalarFunction? outer)
    {
        double[] values = Columns.Unset(points.Count);
        Kernels.Divide(points.Pick(own.Values), new ProductValues(known, points).Unscaled, values);
        Dimension unit = _monomial.Dimension / known.Monomial.Dimension;
        sets = sets.Where(set => set.Variables.Length is > 0 and <= Exponents.MostVariables);
        foreach ((Variable[] variables, int forms) in sets)
        {
            var set = new VariableSet(variables, points);
            Product? Solve(SparsePolynomial[] relation, int degree)
            {
                if (new RelationWriter(set, points, _waves).Solve(relation, degree, values) is not { } rest)
                {
                    return null;
                }

                var whole = new Product(1, known.Monomial.Times(rest.Monomial), [.. known.Factors, .. rest.Factors]);
                Product? formula = Confirmed(whole, own.SignedLoss(points, Tuning.Formulas.SignedShare));
                return formula is null || outer is null ? formula : One.Times(new Bracket(outer, [formula]));
            }

            _attempts.AddRange(Forms.Take(forms).Select(form =>
                new Attempt(set, new Ansatz(set, form, values, unit, own.Resolution), relation => Solve(relation, form[^1]))));
        }
    }

    private Product Input(int atom) =>
        new(1, new Powers(Groups.Atoms, [.. Groups.Atoms.Select((_, a) => a == atom ? 1.0 : 0)]), []);

    private Variable[] WavesOf(Product[] angle) => Array.ConvertAll(_waves, wave => new Variable(
        One.Times(new Bracket(wave, angle)), _waves.Length == 2 && wave.Operator == Operator.Sin ? 1 : Exponents.Highest));

    // An input without a unit may be an angle. A law of squares alone has half the degree in them.
    private IEnumerable<(Variable[] Variables, int Forms)> Variables(int[] atoms, Variable[] further)
    {
        bool MayBeAngle(int atom) => _waves.Length > 0 && Groups.Atoms[atom] is { Varies: true, Word.Dimension.IsNone: true };
        IEnumerable<int[]> subsets = atoms.Where(MayBeAngle).Take(Tuning.Relations.MostAngles)
            .Aggregate((IEnumerable<int[]>)[[]], (known, atom) => [.. known, .. known.Select(some => (int[])[.. some, atom])]);
        foreach (int[] angles in subsets.OrderBy(subset => subset.Length))
        {
            Variable[] plain = [.. atoms.Except(angles).Select(atom => new Variable(Input(atom))), .. further];
            Variable[][] waves = Array.ConvertAll(angles, atom => WavesOf([Input(atom)]));
            yield return ([.. plain, .. waves.SelectMany(both => both)], Forms.Length);
            yield return ([.. plain.Concat(waves.Select(both => both[0])).Select(one => one.Squared)], PlainForms);
        }
    }

    // Attempts with the same variables share their lists, and so run on one thread.
    private sealed record Attempt(VariableSet Variables, Ansatz Ansatz, Func<SparsePolynomial[], Product?> Solve);
}
