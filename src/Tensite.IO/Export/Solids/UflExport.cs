using Tensite.Expressions;

namespace Tensite.IO.Export.Solids;

/// <summary>A Python module with the energy and the stress in the Unified Form Language of FEniCS.</summary>
internal sealed class UflExport(Solid solid)
{
    private const string Reserved =
        "ufl math energy stress power_trace and as assert async await break class continue def del elif "
        + "else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield "
        + "True False None";

    private const string PowerTrace = """"
        def power_trace(C, p):
            """The trace of C to the power p. Equal eigenvalues are parted a little, to keep derivatives finite."""
            n = C.ufl_shape[0]
            mean = ufl.tr(C) / n
            deviator = C - mean * ufl.Identity(n)
            spread = ufl.sqrt(ufl.inner(deviator, deviator) / (6 if n == 3 else 2) * (1 + 1e-9) + 1e-10 * mean**2)
            if n == 2:
                return (mean + spread) ** p + (mean - spread) ** p
            angle = ufl.acos(ufl.det(deviator) / (2 * spread**3)) / 3
            return sum((mean + 2 * spread * ufl.cos(angle + 2 * math.pi * k / 3)) ** p for k in range(3))


        """";

    private readonly Dictionary<string, string> _names = [];
    private bool _hasPowers;

    public string Write()
    {
        var identifiers = new Identifiers(Reserved);
        foreach (Symbol symbol in solid.Others.Prepend(solid.Argument))
        {
            _names[symbol.Name] = identifiers.Claim(symbol.Name);
        }

        (string argument, string all, Code energy) =
            (_names[solid.Argument.Name], string.Join(", ", _names.Values), Of(solid.Potential));
        var code = new CodeText("#");
        solid.WritePreamble(code);
        code.Comment(solid.Energy.IsOfDeformationGradient
            ? $"With {argument} = Identity(len(u)) + grad(u), the residual is derivative(energy({all}) * dx, u, v)."
            : $"The arguments are expressions of UFL, and stress is the derivative of the energy in {argument}.");
        code.Block($"{(_hasPowers ? "import math\n\n" : "")}import ufl\n\n");
        code.Block($"{(_hasPowers ? PowerTrace + "\n" : "")}def energy({all}):\n    return (");
        code.Depth = 2;
        code.Line(energy.Text);
        code.Block($"""
                )


            def stress({all}):
                {argument} = ufl.variable({argument})
                return ufl.diff(energy({all}), {argument})
            """);
        return code.ToString();
    }

    private static InputException Lacks(Expression part) => new($"The UFL export cannot write {TypeRules.Quote(part)}.");

    private Code Of(Expression expression)
    {
        if (expression.ConstantValue is { } value)
        {
            return Code.Number(CodeText.Literal(value));
        }

        if (expression is not Operation operation)
        {
            return expression switch
            {
                Symbol symbol => new Code(_names[symbol.Name]),
                UnitVector axis => new Code($"ufl.Identity({axis.Size})[{axis.Axis}, :]"),
                _ => new Code($"ufl.Identity({expression.Size})"),
            };
        }

        if (operation is { Operator: Operator.Trace, Arguments: [Operation { Operator: Operator.TensorPower } power] })
        {
            _hasPowers = true;
            return Code.Call("power_trace", Of(power.Arguments[0]), Of(power.Arguments[1]));
        }

        Code[] parts = operation.IsSpectral ? throw Lacks(operation) : [.. operation.Arguments.Select(Of)];
        (Code a, Code b) = (parts[0], parts[^1]);
        return operation.Operator switch
        {
            Operator.Add or Operator.Subtract => Code.Sum(a, operation.Operator.Name(), b),
            Operator.Multiply or Operator.Divide => Code.Product(a, operation.Operator.Name(), b),
            Operator.Negate => a.Negated(),
            Operator.Power => Code.Power(
                a, " ** ", CodeText.WholeExponent(operation.Arguments[1].ConstantValue) is { } whole ? Code.Number(whole) : b),
            Operator.Norm => Code.Call("ufl.sqrt", Code.Call("ufl.inner", a, a)),
            Operator.DoubleDot => Code.Call("ufl.inner", parts),
            Operator.Log => Code.Call("ufl.ln", a),
            Operator.Abs => Code.Call("abs", a),
            Operator.Min or Operator.Max => Code.Call($"ufl.{operation.Operator.Name()}_value", parts),
            >= Operator.Dot and <= Operator.Erf => Code.Call($"ufl.{operation.Operator.Name()}", parts),
            _ => throw Lacks(operation),
        };
    }
}
