using Tensite.Evaluation;

namespace Tensite.Fitting;

/// <summary>A law under fixed weights and at given inner constants, with its linear coefficients solved by QR.</summary>
internal sealed class LawFit : ILeastSquaresPoint<LawFit>
{
    private readonly Law _form;
    private readonly TermColumns _columns;
    private Law? _law;

    public LawFit(WeightedSample weighted, Law law)
        : this(weighted, law, law.Constants, TermColumns.Of(weighted, law))
    {
        _law = law;
    }

    private LawFit(WeightedSample weighted, Law form, double[] constants, TermColumns columns)
    {
        (Weighted, _form, Constants, _columns) = (weighted, form, constants, columns);
        List<double[]> free = [];
        double[] target = weighted.Target;
        for (int k = 0; k < Terms.Length; k++)
        {
            if (form.Terms[k].Coefficient is { } given)
            {
                target = Columns.Difference(target, Columns.Scaled(Terms[k], given));
            }
            else
            {
                free.Add(Terms[k]);
            }
        }

        Span = new QrFactorization(free);
        (double[] solved, Residual) = Span.Solve(target);
        int next = 0;
        Coefficients = Array.ConvertAll(form.Terms, term => term.Coefficient ?? solved[next++]);
        double squares = Kernels.Dot(Residual, Residual);
        SumOfSquares = Span.IsFinite && double.IsFinite(squares) ? squares : double.PositiveInfinity;
    }

    public WeightedSample Weighted { get; }

    /// <summary>The law with these inner constants.</summary>
    public Law Law => _law ??= _form.WithConstants(Constants);

    public double[] Constants { get; }

    /// <inheritdoc cref="TermColumns.Terms"/>
    public double[][] Terms => _columns.Terms;

    /// <summary>The span of the terms whose coefficients are free.</summary>
    public QrFactorization Span { get; }

    public double[] Coefficients { get; }

    public double[] Residual { get; }

    /// <summary>Infinite where the law is not finite at some point.</summary>
    public double SumOfSquares { get; }

    /// <summary>Whether the law is finite and its terms are independent.</summary>
    public bool IsSound => double.IsFinite(SumOfSquares) && Span.HasFullRank;

    public LawFit At(double[] constants) => new(Weighted, _form, constants, _columns.At(constants));

    /// <summary>The sum of the terms, with any coefficients.</summary>
    public double[] Prediction(double[] coefficients)
    {
        var sum = new double[Weighted.Target.Length];
        for (int k = 0; k < Terms.Length; k++)
        {
            Kernels.AddScaled(Terms[k], coefficients[k], sum);
        }

        return sum;
    }

    /// <summary>Kaufman's Jacobian: what the linear coefficients cannot make up for.</summary>
    public double[][] Slopes() => Array.ConvertAll(Sensitivities(Coefficients), Span.Remainder);

    /// <inheritdoc cref="TermColumns.Sensitivities"/>
    public double[][] Sensitivities(double[] coefficients) => _columns.Sensitivities(coefficients);

    /// <summary>The derivative of the prediction in every unknown: the free coefficients, then the inner constants.</summary>
    public double[][] Jacobian(double[] coefficients) =>
        [.. Terms.Where((_, k) => _form.Terms[k].Coefficient is null), .. Sensitivities(coefficients)];
}
