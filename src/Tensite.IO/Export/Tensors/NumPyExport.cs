using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export.Tensors;

/// <summary>A Python function of NumPy arrays, for one point or any array of points.</summary>
internal sealed class NumPyExport(SavedResult saved, Equation equation) : PythonExport(saved, equation)
{
    private const string Transposed = "np.swapaxes(A, -1, -2)", Trace = "np.trace(A, axis1=-2, axis2=-1)";

    private const string Layout =
        "The points come first and the components last: s[...], v[..., i], and A[..., i, j] for row i and column j.";

    private const string Spectral = """
        def spectral(function, A):
            values, vectors = np.linalg.eigh(0.5 * (A + np.swapaxes(A, -1, -2)))
            return np.einsum("...ik,...k,...jk->...ij", vectors, function(values), vectors)
        """;

    private const string Letters = "ijklmnpq";

    private static readonly FunctionNames Functions = new("Python", spellings => spellings.NumPy);

    protected override string Import => "import numpy as np";

    public string Write() =>
        Function(Layout, Routine.Arguments.Select(item => $"{item.Identifier} = np.asarray({item.Identifier}, dtype=float)"))
            .ToString();

    // An argument may differ from point to point even where it was a constant of each case.
    protected override Code Spread(Expression scalar, Code code, Expression other) =>
        scalar.Rank > 0 || other.Rank == 0 || !Varies(scalar)
            ? code
            : new Code(code.Within(Precedence.Atom) + $"[...{string.Concat(Enumerable.Repeat(", None", other.Rank))}]");

    protected override Code Axis(UnitVector axis) => new($"{IdentityTensor.Text}[{axis.Axis}]");

    protected override Code Listed(Operation list) => Helper(
        "stack", "rank, *entries", "np.stack(np.broadcast_arrays(*entries), axis=-rank)",
        [Integer(list.Rank), .. list.Arguments.Select(Translate)]);

    protected override Code Apply(Operation operation, Code a, Code b)
    {
        (int left, int right) = (operation.Arguments[0].Rank, operation.Arguments[^1].Rank);
        if (operation.IsSpectral)
        {
            Include(Spectral);
            return operation.Operator == Operator.TensorPower
                ? Helper("power", "A, p", "spectral(lambda values: values ** np.asarray(p)[..., None], A)", a, b)
                : Code.Call("spectral", new Code(Functions.Of(operation.Operator)), a);
        }

        return operation.Operator switch
        {
            Operator.Power => Power(operation, a, b),
            Operator.Dot when (left, right) == (2, 2) => Code.Product(a, "@", b),
            Operator.Dot or Operator.DoubleDot when operation.Rank > 0 => Contraction(operation, a, b),
            Operator.Outer when operation.Rank > 2 => Contraction(operation, a, b),
            Operator.Permute =>
                Einsum($"...{Letters[..left]}->...{string.Concat(operation.IndexOrder.Select(place => Letters[place]))}", a),
            Operator.Sym when left > 2 => Helper(
                $"sym{left}", "A", $"np.mean([np.moveaxis(A, order, range(-{left}, 0))\n"
                + $"                    for order in itertools.permutations(range(-{left}, 0))], axis=0)", a),
            Operator.MinEigenvalue or Operator.MaxEigenvalue => Helper(
                operation.Operator.Name(), "A",
                $"np.linalg.eigvalsh(0.5 * (A + {Transposed})).{operation.Operator.Name()[..3]}(axis=-1)", a),
            Operator.Norm when left > 2 =>
                Helper($"norm{left}", "A", $"np.sqrt(np.einsum(\"...{Letters[..left]},...{Letters[..left]}\", A, A))", a),
            Operator.Dot => Helper("dot", "a, b", "np.sum(a * b, axis=-1)", a, b),
            Operator.DoubleDot => Helper("ddot", "A, B", "np.sum(A * B, axis=(-2, -1))", a, b),
            Operator.Outer => Helper("outer", "a, b", "a[..., :, None] * b[..., None, :]", a, b),
            Operator.Cross when operation.Rank == 0 =>
                Helper("cross", "a, b", "a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]", a, b),
            Operator.Cross => Code.Call("np.cross", a, b),
            Operator.Trace => Helper("tr", "A", Trace, a),
            Operator.Transpose => Helper("transpose", "A", Transposed, a),
            Operator.Sym => Helper("sym", "A", $"0.5 * (A + {Transposed})", a),
            Operator.Skew => Helper("skew", "A", $"0.5 * (A - {Transposed})", a),
            Operator.Deviator => Helper("dev", "A", $"A - {Trace}[..., None, None] / A.shape[-1] * np.eye(A.shape[-1])", a),
            Operator.Determinant or Operator.Inverse => Code.Call("np.linalg." + operation.Operator.Name(), a),
            Operator.Norm when left > 0 => Code.Call("np.linalg.norm", a, new Code(left == 1 ? "axis=-1" : "axis=(-2,-1)")),
            Operator.Norm => Code.Call("np.abs", a),
            var function => Functions.Call(function, a, b),
        };
    }

    private static Code Einsum(string indices, params Code[] operands) =>
        Code.Call("np.einsum", [new Code($"\"{indices}\""), .. operands]);

    private static Code Contraction(Operation product, Code a, Code b)
    {
        (int left, int right) = (product.Arguments[0].Rank, product.Arguments[1].Rank);
        int kept = left - (left + right - product.Rank) / 2;
        string first = Letters[..left], second = Letters.Substring(kept, right);
        return Einsum($"...{first},...{second}->...{first[..kept]}{second[(left - kept)..]}", a, b);
    }

    private bool Varies(Expression expression) => expression switch
    {
        Symbol => Routine[expression].Value is not { } value || !Routine[expression].IsUniform || Varies(value),
        Operation operation => operation.Operator.IsDerivative() || operation.Arguments.Any(Varies),
        _ => false,
    };
}
