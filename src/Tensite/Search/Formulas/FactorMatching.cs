using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>Finds the brackets, to any power, by which one product of a formula is best multiplied.</summary>
internal sealed class FactorMatching
{
    private readonly FactorLibrary _library;
    private readonly PointSet _points;
    private readonly double[][] _trend;
    private readonly Projector _projector;

    /// <param name="library">The brackets.</param>
    /// <param name="points">Where they are compared.</param>
    /// <param name="leverage">The derivative of the fit in the logarithm of the product.</param>
    /// <param name="projector">Has the residual, and what may be adjusted besides.</param>
    /// <param name="freesExponents">Whether the product's monomial may change too.</param>
    public FactorMatching(
        FactorLibrary library, PointSet points, double[] leverage, Projector projector, bool freesExponents = true)
    {
        (_library, _points, leverage) = (library, points, FormulaFit.Finite(leverage));
        _trend = [leverage, .. points.Logs.Select(log => Columns.Product(leverage, log))];
        _projector = projector.With(freesExponents ? _trend : [leverage]);
    }

    public double[] WeightedResidual => Columns.Product(_projector.Residual, _trend[0]);

    /// <summary>A bracket to about the given power. Only that of a positive sum stays a real number.</summary>
    public static Bracket Raised(Bracket bracket, double power, PointSet points)
    {
        if (bracket.IsExponential)
        {
            return bracket with { Sum = [bracket.Sum[0].Scaled(power)] };
        }

        return bracket.Function is null && new BracketValues(bracket, points).IsPositive
            ? bracket with { Power = power, IsFree = true }
            : bracket with { Power = Whole(power) };
    }

    /// <summary>The best matches, with the power as their coefficient.</summary>
    public IEnumerable<Match> Best(int[] shortlist, int count)
    {
        FactorTable table = _library.Logs;
        return table.Best(Array.ConvertAll(_projector.Matches(table, shortlist, _trend[0]), AtUsualPower), count);
    }

    public Bracket Factor(Match match) => Raised(_library.Logs.Brackets[match.Index], match.Coefficient, _points);

    /// <summary>The product with the bracket. Its monomial takes back whatever of the change is a power law.</summary>
    /// <param name="product">Before the change.</param>
    /// <param name="match">One of the <see cref="Best"/>.</param>
    /// <param name="lost">The weighted logarithm of a bracket that was taken out of the product.</param>
    public Product Multiply(Product product, Match match, double[]? lost = null)
    {
        double[] change = Columns.Scaled(Columns.Product(_library.Logs.Columns[match.Index], _trend[0]), -match.Coefficient);
        Kernels.AddScaled(lost ?? [], 1, change);
        double[] taken = new QrFactorization(_trend).Solve(change).Coefficients;
        return product.Times(Factor(match)).Scaled(Math.Exp(taken[0])) with { FreeExponents = taken[1..] };
    }

    private static double Whole(double power) =>
        Math.CopySign(Math.Clamp(Math.Round(Math.Abs(power)), 1, Tuning.Formulas.HighestPower), power);

    // A function is judged at a whole power. At a tiny or a huge one, any bracket is only a way to write a series.
    private Match AtUsualPower(Match match)
    {
        Bracket bracket = _library.Logs.Brackets[match.Index];
        if (match.Left >= 1 || bracket.IsExponential)
        {
            return match;
        }

        double size = Math.Clamp(Math.Abs(match.Coefficient), Tuning.Formulas.LowestPower, Tuning.Formulas.HighestPower);
        return match.At(bracket.Function is null ? Math.CopySign(size, match.Coefficient) : Whole(match.Coefficient));
    }
}
