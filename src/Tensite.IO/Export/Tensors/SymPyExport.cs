using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export.Tensors;

/// <summary>A Python function of SymPy matrices, and its value for symbolic fields.</summary>
internal sealed class SymPyExport(SavedResult saved, Equation equation) : PythonExport(saved, equation)
{
    // SymPy's own eigenvalues of a matrix of symbols fill pages, so these wait until numbers are put in.
    private const string Eigenvalues = """
        def eigensystem(A):
            size = round(len(A) ** 0.5)
            return mpmath.eigsy(mpmath.matrix(sp.Matrix(size, size, A).evalf()))


        class Eigenvalue(sp.Function):
            is_real = True

            @classmethod
            def eval(cls, k, *A):
                return sp.Float(eigensystem(A)[0][int(k)]) if all(a.is_number for a in A) else None


        class Eigenvector(sp.Function):
            @classmethod
            def eval(cls, i, k, *A):
                return sp.Float(eigensystem(A)[1][int(i), int(k)]) if all(a.is_number for a in A) else None


        def eigenvalues(A):
            return [A[k, k] if A.is_diagonal() else Eigenvalue(k, *(A + A.T) / 2) for k in range(A.rows)]


        def spectral(function, A):
            V = sp.eye(A.rows) if A.is_diagonal() else sp.Matrix(*A.shape, lambda i, k: Eigenvector(i, k, *(A + A.T) / 2))
            return V * sp.diag(*[function(value) for value in eigenvalues(A)]) * V.T
        """;

    private const string Shaped = """
        def shaped(entries, rank):
            entries = sp.flatten([entries])
            size = round(len(entries) ** (1 / rank))
            return sp.Array(entries, [size] * rank) if rank > 2 else sp.Matrix(size, size ** (rank - 1), entries)
        """;

    private const string Contraction = """
        def product(a, b, summed):
            a, b = sp.flatten(a), sp.flatten(b)
            return sp.Matrix(len(a) // summed, summed, a) * sp.Matrix(summed, len(b) // summed, b)
        """;

    private static readonly FunctionNames Functions = new("SymPy", spellings => spellings.SymPy);

    protected override string Import => "import sympy as sp";

    public string Write()
    {
        CodeText code = Function(
            "A vector is a column matrix, and a tensor of rank 3 or 4 an Array. A[i, j] is row i and column j.", []);
        code.Block("\n");
        code.Comment("The same in symbols.");
        Variable[] variables = [.. Routine.Arguments, .. Routine.Constants];
        foreach (Variable variable in variables)
        {
            TensorType type = variable.Symbol.Type;
            IEnumerable<string> names = Enumerable.Range(0, type.ComponentCount).Select(k => type.ComponentName(
                variable.Symbol.IndexSymmetry.Representative(k, type.Size) is (int first, 1) ? first : k));
            string symbols = string.Join(", ", names.Select(name => $"\"{variable.Identifier}_{name}\""));
            code.Line($"{variable.Identifier} = " + type.Rank switch
            {
                0 => $"sp.Symbol(\"{variable.Identifier}\", real=True)",
                1 or 2 => $"sp.Matrix({type.Size}, {type.ComponentCount / type.Size}, sp.symbols([{symbols}], real=True))",
                _ => $"sp.Array(sp.symbols([{symbols}], real=True), [{type.Size}] * {type.Rank})",
            });
        }

        string arguments = string.Join(", ", variables.Select(variable => variable.Identifier));
        code.Line($"{Routine.Target.Identifier} = {Routine.Function}({arguments})");
        return code.ToString();
    }

    protected override Code Axis(UnitVector axis) => new($"{IdentityTensor.Text}[:, {axis.Axis}]");

    protected override Code Listed(Operation list) =>
        Shape(new Code($"[{string.Join(", ", list.Arguments.Select(entry => Translate(entry).Text))}]"), list.Rank);

    protected override Code Apply(Operation operation, Code a, Code b)
    {
        (int left, int right) = (operation.Arguments[0].Rank, operation.Arguments[^1].Rank);
        static Code Member(Code owner, string member) => new($"{owner.Within(Precedence.Atom)}.{member}");
        if (operation.IsSpectral || operation.Operator is Operator.MinEigenvalue or Operator.MaxEigenvalue)
        {
            return ThroughEigenvalues(operation, a, b);
        }

        if (operation.Rank > 2 || left > 2 || right > 2)
        {
            return OfArrays(operation, a, b);
        }

        return operation.Operator switch
        {
            Operator.Power => Power(operation, a, b),
            Operator.Dot when left == 2 => Code.Product(a, "*", b),
            Operator.Dot when right == 2 => Code.Product(Member(b, "T"), "*", a),
            Operator.Dot => Member(a, $"dot({b.Text})"),
            Operator.DoubleDot => Helper("ddot", "A, B", "(A.T * B).trace()", a, b),
            Operator.Outer => Code.Product(a, "*", Member(b, "T")),
            Operator.Cross when operation.Rank == 0 => Helper("cross", "a, b", "a[0] * b[1] - a[1] * b[0]", a, b),
            Operator.Cross => Member(a, $"cross({b.Text})"),
            Operator.Trace => Member(a, "trace()"),
            Operator.Permute => operation.IndexOrder[0] == 0 ? a : Member(a, "T"),
            Operator.Transpose => Member(a, "T"),
            Operator.Sym => Helper("sym", "A", "(A + A.T) / 2", a),
            Operator.Skew => Helper("skew", "A", "(A - A.T) / 2", a),
            Operator.Deviator => Helper("dev", "A", "A - A.trace() / A.rows * sp.eye(A.rows)", a),
            Operator.Determinant => Member(a, "det()"),
            Operator.Inverse => Helper("inv", "A", "A.adjugate() / A.det()", a),
            Operator.Norm when left > 0 => Helper("norm", "A", "sp.sqrt((A.T * A).trace())", a),
            Operator.Norm => Code.Call("sp.Abs", a),
            var function => Functions.Call(function, a, b),
        };
    }

    private Code ThroughEigenvalues(Operation operation, Code a, Code b)
    {
        Include(Eigenvalues);
        return operation.Operator switch
        {
            Operator.MinEigenvalue => new Code($"sp.Min(*eigenvalues({a.Text}))"),
            Operator.MaxEigenvalue => new Code($"sp.Max(*eigenvalues({a.Text}))"),
            Operator.TensorPower when CodeText.WholeExponent(operation.Arguments[1].ConstantValue) is [not '-', ..] =>
                Power(operation, a, b),
            Operator.TensorPower => Helper(
                "power", "A, p", "spectral(lambda value: value ** p, A)",
                a, CodeText.WholeExponent(operation.Arguments[1].ConstantValue) is { } whole ? Code.Number(whole) : b),
            var function => Code.Call("spectral", new Code(Functions.Of(function)), a),
        };
    }

    private Code OfArrays(Operation operation, Code a, Code b)
    {
        Expression first = operation.Arguments[0];
        switch (operation.Operator)
        {
            case Operator.Permute:
                return Code.Call("sp.permutedims", a, new Code($"[{string.Join(", ", operation.IndexOrder)}]"));
            case Operator.Sym:
                string orders = $"itertools.permutations(range({first.Rank}))";
                string sum = $"sum([sp.permutedims(A, list(order)) for order in {orders}], 0 * A)";
                return Helper($"sym{first.Rank}", "A", $"{sum} / {TensorType.Orders(first.Rank).Count}", a);
            case Operator.Norm:
                return Helper($"norm{first.Rank}", "A", "sp.sqrt(sum(entry**2 for entry in sp.flatten(A)))", a);
            default:
                Include(Contraction);
                int contracted = (first.Rank + operation.Arguments[1].Rank - operation.Rank) / 2;
                return Shape(Code.Call("product", a, b, Integer((int)Math.Pow(first.Size, contracted))), operation.Rank);
        }
    }

    private Code Shape(Code entries, int rank)
    {
        Include(Shaped);
        return Code.Call("shaped", entries, Integer(rank));
    }
}
