using Tensite.Expressions.Functions;

namespace Tensite.Expressions;

/// <summary>
/// The key of a row in the <see cref="FunctionTable"/>. A row needs a member here only if some code names it.
/// </summary>
internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Dot,
    DoubleDot,
    Outer,
    Cross,
    Trace,
    Determinant,
    Inverse,
    Transpose,
    Sym,
    Skew,
    Deviator,
    Norm,
    Sqrt,
    Exp,
    Log,
    Tanh,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Asin,
    Acos,
    Atan,
    Erf,
    Abs,
    Min,
    Max,

    /// <summary>
    /// A symmetric tensor to a power. <see cref="Power"/> on a tensor becomes this, so it is always of a scalar.
    /// </summary>
    TensorPower,
    MinEigenvalue,
    MaxEigenvalue,

    /// <summary>The literal <c>[a, b, c]</c>, which is one rank above its entries.</summary>
    List,

    /// <summary><c>permute(A, 1, 3, 2)</c>: the numbers say which index of A each index of the result is.</summary>
    Permute,
    Grad,
    Div,
    Curl,
    Laplacian,
    Ddt,
    Advect,
    Dx,
    Dy,
    Dz,
}

/// <summary>Short ways to the table of functions.</summary>
internal static class Operators
{
    public static IEnumerable<string> FunctionNames => FunctionTable.Rows.Select(row => row.Name).Where(Lexer.IsName);

    public static Operator? FunctionNamed(string name) => FunctionTable.Rows.FirstOrDefault(row => row.Name == name)?.Operator;

    public static FunctionRow Row(this Operator op) => FunctionTable.Rows[(int)op];

    public static string Name(this Operator op) => op.Row().Name;

    public static string Infix(this Operator op) => op == Operator.Dot ? "@" : op.Name();

    public static int Arity(this Operator op) => op.Row().Arity;

    public static bool IsDerivative(this Operator op) => op.Row() is { SpaceOrder: > 0 } or { TimeOrder: > 0 };

    /// <summary>The value of a scalar operator. One with a single argument ignores the second.</summary>
    public static double Calculate(this Operator op, double a, double b) =>
        (op.Row().Kernel ?? throw new ArgumentOutOfRangeException(nameof(op), op, "Not a scalar operator."))(a, b);
}
