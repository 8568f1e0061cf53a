using Tensite.Numerics;

namespace Tensite.Expressions.Functions;

/// <summary>Every operator and function of the expression language, one row each.</summary>
internal static class FunctionTable
{
    private const string Trigonometric = "trigonometric";

    // The price of a function that few laws hold, so that a common one wins where both fit.
    private const int Rare = 2;

    private const string ErfInCSharp = """
        static double Erf(double x)
        {
            double term = x, sum = x;
            for (int odd = 3; Math.Abs(x) < 6 && Math.Abs(term) > 1e-17 * Math.Abs(sum); odd += 2)
            {
                term *= 2 * x * x / odd;
                sum += term;
            }

            return Math.Abs(x) >= 6 ? Math.Sign(x) : 2 / Math.Sqrt(Math.PI) * Math.Exp(-x * x) * sum;
        }
        """;

    private static readonly Lock Adding = new();
    private static volatile FunctionRow[] _rows = InOrder([.. Arithmetic(), .. Scalar(), .. Algebra(), .. Derivatives()]);

    /// <summary>In the order of their keys.</summary>
    public static IReadOnlyList<FunctionRow> Rows => _rows;

    /// <summary>Makes a function known to the parser, the evaluator, the fitters and the exports.</summary>
    /// <returns>Its key.</returns>
    public static Operator Add(FunctionRow row)
    {
        lock (Adding)
        {
            if (Array.Exists(_rows, known => known.Name == row.Name))
            {
                throw new ArgumentException($"There is a function '{row.Name}' already.", nameof(row));
            }

            _rows = InOrder([.. _rows, row]);
            return _rows[^1].Operator!.Value;
        }
    }

    private static FunctionRow[] InOrder(FunctionRow[] rows) =>
        [.. rows.OrderBy(row => (int?)row.Operator ?? int.MaxValue).Select((row, key) => row with { Operator = (Operator)key })];

    private static FunctionRow[] Arithmetic() =>
    [
        Structural(Operator.Add, "+", 2, RankRules.Sum, UnitRule.Alike) with
        {
            Kernel = (a, b) => a + b, Derivative = (_, _, _) => [1, 1],
        },
        Structural(Operator.Subtract, "-", 2, RankRules.Sum, UnitRule.Alike) with
        {
            Kernel = (a, b) => a - b, Derivative = (_, _, _) => [1, -1],
        },
        Structural(Operator.Multiply, "*", 2, RankRules.Scaling, UnitRule.Product) with
        {
            Kernel = (a, b) => a * b, Derivative = (a, b, _) => [b, a],
        },
        Structural(Operator.Divide, "/", 2, RankRules.Quotient, UnitRule.Quotient) with
        {
            Kernel = (a, b) => a / b, Derivative = (_, b, value) => [1 / b, -value / b],
        },
        Structural(Operator.Negate, "-", 1, RankRules.SameAsLast, UnitRule.Alike) with
        {
            Kernel = (a, _) => -a, Derivative = (_, _, _) => [-1],
        },
        Priced(Operator.Power, "^", 2, RankRules.Spectral, UnitRule.Power) with
        {
            Kernel = Math.Pow,
            Derivative = (a, b, value) => [b * a.Pow(b - 1), value * a.Apply(Operator.Log)],
            Spellings = Spellings.Usual("pow"),
        },
    ];

    private static FunctionRow[] Scalar() =>
    [
        Smooth(Operator.Sqrt, "sqrt", (x, _) => Math.Sqrt(x), (_, _, value) => [0.5 / value]) with
        {
            Rank = RankRules.Spectral, Units = UnitRule.Root, Domain = (0, double.PositiveInfinity), IsNonNegative = true,
        },
        Smooth(Operator.Exp, "exp", (x, _) => Math.Exp(x), (_, _, value) => [value]) with
        {
            Rank = RankRules.Spectral, IsNonNegative = true, Family = "exp", Inverse = Function(Operator.Log),
        },
        Smooth(Operator.Log, "log", (x, _) => Math.Log(x), (x, _, _) => [1 / x]) with
        {
            Rank = RankRules.Spectral,
            Domain = (0, double.PositiveInfinity),
            Spellings = Spellings.Usual("log") with { Typeset = "ln" },
            Family = "log",
            Inverse = Function(Operator.Exp),
        },
        Smooth(Operator.Tanh, "tanh", (x, _) => Math.Tanh(x), (_, _, value) => [1 - value.Pow(2)]) with
        {
            Family = "tanh", Inverse = y => 0.5 * ((1 + y) / (1 - y)).Apply(Operator.Log),
        },
        Smooth(Operator.Sin, "sin", (x, _) => Math.Sin(x), (x, _, _) => [x.Apply(Operator.Cos)]) with
        {
            Family = Trigonometric, IsPeriodic = true,
        },
        Smooth(Operator.Cos, "cos", (x, _) => Math.Cos(x), (x, _, _) => [-x.Apply(Operator.Sin)]) with
        {
            Family = Trigonometric, IsPeriodic = true,
        },
        Smooth(Operator.Tan, "tan", (x, _) => Math.Tan(x), (_, _, value) => [1 + value.Pow(2)]) with
        {
            Family = Trigonometric, IsPeriodic = true, Price = Rare,
        },
        Smooth(Operator.Sinh, "sinh", (x, _) => Math.Sinh(x), (x, _, _) => [x.Apply(Operator.Cosh)]) with
        {
            Family = "exp", Price = Rare, Inverse = y => (y + (1 + y.Pow(2)).Apply(Operator.Sqrt)).Apply(Operator.Log),
        },
        Smooth(Operator.Cosh, "cosh", (x, _) => Math.Cosh(x), (x, _, _) => [x.Apply(Operator.Sinh)]) with
        {
            IsNonNegative = true, Family = "exp", Price = Rare,
        },
        Smooth(Operator.Asin, "asin", (x, _) => Math.Asin(x), (x, _, _) => [(1 - x.Pow(2)).Pow(-0.5)]) with
        {
            Domain = (-1, 1), Spellings = Arc("sin"), Family = Trigonometric, Inverse = Function(Operator.Sin), Price = Rare,
        },
        Smooth(Operator.Acos, "acos", (x, _) => Math.Acos(x), (x, _, _) => [-(1 - x.Pow(2)).Pow(-0.5)]) with
        {
            Domain = (-1, 1), IsNonNegative = true, Spellings = Arc("cos"),
            Family = Trigonometric, Inverse = Function(Operator.Cos), Price = Rare,
        },
        Smooth(Operator.Atan, "atan", (x, _) => Math.Atan(x), (x, _, _) => [1 / (1 + x.Pow(2))]) with
        {
            Spellings = Arc("tan"), Family = Trigonometric, Inverse = Function(Operator.Tan), Price = Rare,
        },
        new("erf")
        {
            Operator = Operator.Erf,
            Family = "erf",
            Price = Rare,
            Kernel = (x, _) => ErrorFunction.Of(x),
            Derivative = (x, _, _) => [2 / Math.Sqrt(Math.PI) * (-x.Pow(2)).Apply(Operator.Exp)],
            Spellings = Spellings.Usual("erf") with
            {
                CSharp = "Erf", CSharpSource = ErfInCSharp, NumPy = "np.vectorize(math.erf)",
            },
        },
        Priced(Operator.Abs, "abs", 1, RankRules.Scalars, UnitRule.Alike) with
        {
            Kernel = (x, _) => Math.Abs(x),
            Derivative = (x, _, _) => [Sign(x)],
            IsNonNegative = true,
            Spellings = Spellings.Usual("abs") with { C = "fabs", SymPy = "sp.Abs", OpenFoam = "Foam::mag" },
        },
        Priced(Operator.Min, "min", 2, RankRules.Scalars, UnitRule.Alike) with
        {
            Kernel = Math.Min,
            Family = "limiter",
            Derivative = (a, b, _) => [Step(b - a), Step(a - b)],
            Spellings = Spellings.Usual("min") with { C = "fmin", NumPy = "np.minimum", SymPy = "sp.Min" },
        },
        Priced(Operator.Max, "max", 2, RankRules.Scalars, UnitRule.Alike) with
        {
            Kernel = Math.Max,
            Family = "limiter",
            Derivative = (a, b, _) => [Step(a - b), Step(b - a)],
            Spellings = Spellings.Usual("max") with { C = "fmax", NumPy = "np.maximum", SymPy = "sp.Max" },
        },
    ];

    private static FunctionRow[] Algebra() =>
    [
        Structural(Operator.Dot, "dot", 2, RankRules.Contraction, UnitRule.Product),
        Structural(Operator.DoubleDot, "ddot", 2, RankRules.DoubleContraction, UnitRule.Product),
        Structural(Operator.Outer, "outer", 2, RankRules.Outer, UnitRule.Product),
        Priced(Operator.Cross, "cross", 2, RankRules.Rotational, UnitRule.Product),
        Priced(Operator.Trace, "tr", 1, RankRules.Invariant, UnitRule.Alike),
        Priced(Operator.Determinant, "det", 1, RankRules.Invariant, UnitRule.Volume),
        Priced(Operator.Inverse, "inv", 1, RankRules.Tensors, UnitRule.Reciprocal),
        Structural(Operator.Transpose, "transpose", 1, RankRules.Tensors, UnitRule.Alike),
        Structural(Operator.Sym, "sym", 1, RankRules.AnyTensor, UnitRule.Alike),
        Structural(Operator.Skew, "skew", 1, RankRules.Tensors, UnitRule.Alike),
        Structural(Operator.Deviator, "dev", 1, RankRules.Tensors, UnitRule.Alike),
        Priced(Operator.Norm, "norm", 1, (_, _) => 0, UnitRule.Alike) with { IsNonNegative = true },
        Priced(Operator.TensorPower, "^", 2, RankRules.Spectral, UnitRule.Power),
        Priced(Operator.MinEigenvalue, "min_eigenvalue", 1, RankRules.Invariant, UnitRule.Alike),
        Priced(Operator.MaxEigenvalue, "max_eigenvalue", 1, RankRules.Invariant, UnitRule.Alike),
        Structural(Operator.List, "[ ]", FunctionRow.AnyNumber, RankRules.List, UnitRule.Alike),
        Structural(Operator.Permute, "permute", FunctionRow.AnyNumber, RankRules.Permutation, UnitRule.Product),
    ];

    private static FunctionRow[] Derivatives() =>
    [
        InSpace(Operator.Grad, "grad", (_, arguments) => arguments[0].Rank + 1),
        InSpace(Operator.Div, "div", RankRules.Divergence),
        InSpace(Operator.Curl, "curl", RankRules.Rotational),
        InSpace(Operator.Laplacian, "laplacian", RankRules.SameAsLast) with { SpaceOrder = 2 },
        InSpace(Operator.Advect, "advect", RankRules.Advection) with { Arity = 2, Units = UnitRule.Product },
        InSpace(Operator.Dx, "dx", RankRules.SameAsLast),
        InSpace(Operator.Dy, "dy", RankRules.SameAsLast),
        InSpace(Operator.Dz, "dz", RankRules.SameAsLast),
        Priced(Operator.Ddt, "ddt", 1, RankRules.SameAsLast, UnitRule.Alike) with { TimeOrder = 1 },
    ];

    private static FunctionRow Priced(Operator op, string name, int arity, RankRule rank, UnitRule units) =>
        new(name) { Operator = op, Arity = arity, Rank = rank, Units = units };

    // What only joins or rearranges its arguments costs nothing more than they do.
    private static FunctionRow Structural(Operator op, string name, int arity, RankRule rank, UnitRule units) =>
        Priced(op, name, arity, rank, units) with { Price = 0 };

    private static Func<Expression, Expression> Function(Operator op) => x => x.Apply(op);

    private static FunctionRow InSpace(Operator op, string name, RankRule rank) =>
        Priced(op, name, 1, rank, UnitRule.Alike) with { SpaceOrder = 1 };

    private static FunctionRow Smooth(
        Operator op, string name, Func<double, double, double> kernel,
        Func<Expression, Expression, Expression, Expression[]> derivative) =>
        new(name) { Operator = op, Kernel = kernel, Derivative = derivative, Spellings = Spellings.Usual(name) };

    private static Spellings Arc(string name) =>
        Spellings.Usual("a" + name) with { Typeset = "arc" + name, NumPy = "np.arc" + name };

    private static Expression Sign(Expression x) => x / x.Apply(Operator.Abs);

    private static Expression Step(Expression x) => 0.5 * (1 + Sign(x));
}
