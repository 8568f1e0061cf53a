using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Numerics;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>
/// Undoes the outer function of a scalar problem. If y = m/(1 + c*g + d*h), then m/y is a sum of monomials, which a subset
/// search finds without any starting values. The same holds for roots, for exp, and for P/Q through y*Q = P.
/// </summary>
internal sealed class Linearisation(SearchState state, CurveLibrary library)
{
    // Two stand-ins for structures, which tell the summands of the numerator from those of the denominator.
    private static readonly Word Above = new(1, default), Below = new(2, default);
    private static readonly LawTerm One = new(1, Above.Expression, []);

    private static readonly Link Exponential = new(0, inner => inner.Apply(Operator.Exp));
    private static readonly Link Reciprocal = new(-1, inner => (1 + inner).Pow(-1));
    private static readonly Link Root = new(0.5, inner => (1 + inner).Apply(Operator.Sqrt));
    private static readonly Link InverseRoot = new(-0.5, inner => Root.Around(inner).Pow(-1));

    private readonly TermFamily _numbers =
        state.Library.Products.ListPureNumbers(Tuning.Curves.LinearisedMonomials, state.CurveRows);

    private IEnumerable<Link> Links => new[] { Reciprocal, InverseRoot, Root, Exponential }
        .Where(link =>
            link == Reciprocal ? state.Functions.Rational : link == Exponential ? state.Functions.Exp : state.Functions.Sqrt);

    /// <summary>Laws with one more term or quotient, which holds the given monomial and a function of a sum.</summary>
    public IEnumerable<Law> OfSums(LawFit start, LawTerm term)
    {
        double[] column = Column(start, term);
        IEnumerable<IEnumerable<LawTerm>> quotients = state.Functions.Rational ? Quotients(start, term, column) : [];
        IEnumerable<Curve[]> factors = Links.SelectMany(link => Sums(link, link.Undo(start, column)));
        return quotients.Select(terms => new Law([.. start.Law.Terms, .. terms]))
            .Concat(factors.Select(curves => start.Law.With(term with { Curves = curves })));
    }

    /// <summary>Laws with one more term, which holds the given monomial and a function of a function of the group.</summary>
    public IEnumerable<Law> OfFunctions(LawFit start, LawTerm term, Group group) => Links
        .Where(link => link == Reciprocal || link == Exponential)
        .SelectMany(link => Functions(link, link.Undo(start, Column(start, term)), group))
        .Select(curve => start.Law.With(term.With(curve)));

    private static double[] Column(LawFit start, LawTerm term)
    {
        double[] column = start.Weighted.Base(term);
        return Columns.Scaled(column, Kernels.Norm(start.Residual) / Kernels.Norm(column));
    }

    private static Expression Sum(IEnumerable<(LawTerm Term, double Coefficient)> summands, double divisor = 1) => summands
        .Select(summand => Curve.Constant(summand.Coefficient / divisor) * summand.Term.Scalar)
        .Aggregate((a, b) => a + b);

    private IEnumerable<Curve[]> Sums(Link link, WeightedSample weighted)
    {
        TermFamily[] families = [_numbers with { Structure = Above }];
        foreach (var summands in Search(weighted, [], families))
        {
            yield return [new Curve(link.Around(Sum(summands[1..], link.Divisor(summands[0].Coefficient))))];
        }

        // Under the logarithm, powers of groups are linear too.
        Expression[] bases = link == Exponential && state.Functions.Power ? IndependentGroups() : [];
        LawTerm[] logarithms = Array.ConvertAll(bases, group => One with { Scalar = group.Apply(Operator.Log) });
        foreach (var summands in bases.Length == 0 ? [] : Search(weighted, logarithms, families, fewest: 0))
        {
            IEnumerable<Curve> powers =
                bases.Select((group, i) => new Curve(group.Pow(Curve.Constant(summands[1 + i].Coefficient))));
            var rest = summands[(1 + bases.Length)..];
            yield return rest.Length == 0 ? [.. powers] : [.. powers, new Curve(link.Around(Sum(rest)))];
        }
    }

    private Expression[] IndependentGroups()
    {
        List<Group> chosen = [];
        foreach (Group group in state.Groups.Where(group => group.IsPositive)
            .TakeWhile(_ => chosen.Count < Tuning.Curves.LinearisedPowers))
        {
            if (Kernels.Norm(new QrFactorization(chosen.Select(other => other.Direction)).Remainder(group.Direction)) > 1e-3)
            {
                chosen.Add(group);
            }
        }

        return [.. chosen.Select(group => group.Expression)];
    }

    private IEnumerable<Curve> Functions(Link link, WeightedSample weighted, Group group)
    {
        Proposal[] proposals = [.. library.Propose(group, curve => new Law([One, One.With(curve)]))];
        var descent = new Descent(Tuning.Fits.Steps, IsRough: true);
        return state.Context.Map(proposals, proposal => state.Context.MustStop ? null : proposal.Fit(weighted, descent))
            .OfType<FittedLaw>()
            .OrderBy(
                fit => ComplexityPenalty.Misfit(weighted, fit.SumOfSquares + weighted.Floor) + state.Pool.Penalty.Of(fit.Law))
            .Take(Tuning.Curves.LinearisedFunctions)
            .Select(fit => Curve.Constant(fit.Coefficients[1] / link.Divisor(fit.Coefficients[0])) * fit.Law.Curves[0].Valued())
            .Select(inner => new Curve(link.Around(inner)));
    }

    private IEnumerable<IEnumerable<LawTerm>> Quotients(LawFit start, LawTerm term, double[] column)
    {
        double[] Weigh(Expression side) => side == Above.Expression ? column : Columns.Scaled(start.Residual, -1);
        var weighted =
            new WeightedSample(start.Weighted.Sample, start.Residual, Weigh, start.Weighted.Floor, start.Weighted.Observations);
        foreach (var summands in Search(weighted, [], [_numbers with { Structure = Above }, _numbers with { Structure = Below }]))
        {
            var isBelow = summands.ToLookup(summand => summand.Term.Structure == Below.Expression);
            if (isBelow[true].Any())
            {
                var quotient = new Curve(Reciprocal.Around(Sum(isBelow[true])));
                yield return isBelow[false].Select(summand => Neighbourhood.Times(term, summand.Term.Scalar).With(quotient));
            }
        }
    }

    // The best sum of each length, after a constant and the given terms, which are always there.
    private IEnumerable<(LawTerm Term, double Coefficient)[]> Search(
        WeightedSample weighted, LawTerm[] given, TermFamily[] families, int fewest = 1)
    {
        var start = new LawFit(weighted, new Law([One, .. given]));
        if (!double.IsFinite(start.SumOfSquares))
        {
            return [];
        }

        var matrix = new TermMatrix(weighted, families, [[]], (_, _) => true, state.Context);
        var search = new SubsetSearch(matrix, start.Span, start.Residual, state.Pool.Penalty, state.Context);
        search.Run(
            Tuning.Curves.LinearisedBeam * families.Length, Tuning.Curves.LinearisedTerms - Math.Min(2, given.Length), [[]]);
        return search.Levels.Skip(fewest).SelectMany(level => level.Take(1))
            .Select(subset => new LawFit(weighted, new Law([.. start.Law.Terms, .. subset.Terms.Select(matrix.Term)])))
            .Select(fit => fit.Law.Terms.Zip(fit.Coefficients).ToArray());
    }

    /// <summary>An outer function: 1 plus its argument to a power, where the power 0 stands for exp.</summary>
    private sealed record Link(double Power, Func<Expression, Expression> Around)
    {
        /// <summary>What the argument is divided by when the constant beside it moves into the term's coefficient.</summary>
        public double Divisor(double constant) => Power == 0 ? 1 : constant;

        /// <summary>The problem for the argument. Its weights carry the target's noise through the inverse function.</summary>
        public WeightedSample Undo(LawFit start, double[] column)
        {
            double[] target = start.Residual, inner = new double[target.Length], weights = new double[target.Length];
            for (int p = 0; p < target.Length; p++)
            {
                double ratio = target[p] == 0 || column[p] == 0 ? 1 : Math.Abs(target[p] / column[p]);
                inner[p] = Power == 0 ? Math.Log(ratio) : Math.Pow(ratio, 1 / Power);
                weights[p] = Math.Abs(Power == 0 ? target[p] : target[p] * Power / inner[p]);
            }

            WeightedSample weighted = start.Weighted;
            return new WeightedSample(
                weighted.Sample, Columns.Product(inner, weights), _ => weights, weighted.Floor, weighted.Observations);
        }
    }
}
