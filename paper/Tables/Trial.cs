using MathNet.Numerics.LinearAlgebra;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Paper.Cases;

namespace Tensite.Paper.Tables;

/// <summary>One search, judged against the law by its values, so that the spelling of its terms does not matter.</summary>
internal sealed record Trial(Case Case, Result Result, double CpuSeconds)
{
    /// <summary>The authors' stop threshold, in the paper's loss.</summary>
    private const double ExactLoss = 1e-12;

    public double Loss => Result.Equation?.Loss ?? double.PositiveInfinity;

    public bool IsExact => Loss < ExactLoss;

    public IReadOnlyList<Term> Terms => Result.Equation?.Terms ?? [];

    private Scope Scope => new(Case.AllFields.Max(one => one.Size), Case.AllFields.Select(one => one.Symbol));

    /// <summary>On the calling thread alone, so that this thread's CPU time is the search's.</summary>
    public static Trial Run(Case data, SearchOptions options)
    {
        double started = ThreadClock.Seconds;
        Result result = Discovery.Discover(data.For(options.Strategy), options with { Threads = 1 });
        return new Trial(data, result, ThreadClock.Seconds - started);
    }

    public bool HasRightUnits()
    {
        try
        {
            return Result.Equation is { } equation && Scope.Parse(equation.Expression).Type.Dimension == Case.Target.Dimension;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The coefficients of the law's terms, or null unless the equation has all of them and no other.</summary>
    public double[]? LawCoefficients() =>
        Result.Equation is { } equation && Decompose(equation.Expression, Case.Law) is { } found
        && found.All(coefficient => Math.Abs(coefficient) > 1e-6 * found.Max(Math.Abs))
            ? found
            : null;

    /// <summary>The coefficients by term. A multiple of one of the law's terms is counted under the law's spelling.</summary>
    public Dictionary<string, double> CoefficientsByTerm()
    {
        var coefficients = new Dictionary<string, double>();
        foreach (Term term in Terms)
        {
            var (name, factor) = Case.Law
                .Select(known => (Name: known, Factor: Decompose(term.Expression, [known])?[0]))
                .FirstOrDefault(match => match.Factor is not null, (term.Expression, 1));
            coefficients[name] = coefficients.GetValueOrDefault(name) + term.Coefficient * factor!.Value;
        }

        return coefficients;
    }

    private double[]? Decompose(string expression, string[] terms)
    {
        var evaluator = new Evaluator(Case.AllFields, Case.Target.Count);
        var weighting = Weighting.OfPaper(Case.Target);
        Scope scope = Scope.WithoutUnits();
        double[] Column(string text) => weighting.Column(evaluator.Evaluate(scope.Parse(text)));

        var values = Vector<double>.Build.Dense(Column(expression));
        var basis = Matrix<double>.Build.DenseOfColumnArrays(terms.Select(Column));
        Vector<double> coefficients = basis.QR().Solve(values);
        return (basis * coefficients - values).L2Norm() < 1e-6 * values.L2Norm() ? [.. coefficients] : null;
    }
}
