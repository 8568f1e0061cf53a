using System.Globalization;
using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export.Tensors;

/// <summary>What the NumPy and the SymPy export share: one function, after the small helpers that it uses.</summary>
internal abstract class PythonExport(SavedResult saved, Equation equation)
    : TensorExport(new Routine(saved, equation, new(Reserved)))
{
    private const string Reserved =
        "False None True and as assert async await break class continue def del elif else except finally for from global if "
        + "import in is lambda nonlocal not or pass raise return try while with yield "
        + "np sp float I dot ddot outer cross tr inv transpose sym skew dev norm "
        + "math mpmath stack spectral power itertools product shaped eigensystem Eigenvalue Eigenvector len range "
        + "sym3 sym4 norm3 norm4 min_eigenvalue max_eigenvalue eigenvalues sum all tuple list";

    private static readonly string[] StandardModules = ["itertools", "math", "mpmath"];

    private readonly List<string> _helpers = [];
    private bool _usesIdentity;

    protected sealed override Code IdentityTensor
    {
        get
        {
            _usesIdentity = true;
            return new Code("I");
        }
    }

    /// <summary>Such as <c>import numpy as np</c>.</summary>
    protected abstract string Import { get; }

    private string Module => Import[^2..];

    protected CodeText Function(string layout, IEnumerable<string> opening)
    {
        List<string> body = [.. Routine.Definitions.Append(Routine.Target).Select(Assignment)];
        var code = new CodeText("#");
        Preamble.Write(code, Routine, layout);
        code.Line();
        foreach (string module in StandardModules.Where(module => body.Concat(_helpers).Any(text => Uses(text, module))))
        {
            code.Line($"import {module}");
        }

        code.Block($"{Import}\n\n");
        _helpers.ForEach(helper => code.Block(helper + "\n\n"));
        IEnumerable<string> parameters = Routine.Arguments.Select(argument => argument.Identifier)
            .Concat(Routine.Constants.Select(constant => $"{constant.Identifier}={Translate(constant.Value!).Text}"));
        code.Line($"def {Routine.Function}({string.Join(", ", parameters)}):");
        code.Depth++;
        string[] identity = _usesIdentity ? [$"I = {Module}.eye({Routine.Saved.Dimension})"] : [];
        foreach (string line in opening.Concat(identity).Concat(body))
        {
            code.Line(line);
        }

        code.Line($"return {Routine.Target.Identifier}");
        code.Depth--;
        return code;
    }

    /// <summary>Calls a helper, which is then written above the function.</summary>
    protected Code Helper(string name, string parameters, string value, params Code[] arguments)
    {
        Include($"def {name}({parameters}):\n    return {value}");
        return Code.Call(name, arguments);
    }

    /// <summary>Has this source written once, above the function.</summary>
    protected void Include(string source)
    {
        if (!_helpers.Contains(source))
        {
            _helpers.Add(source);
        }
    }

    protected static Code Integer(int value) => Code.Number(value.ToString(CultureInfo.InvariantCulture));

    protected static Code Power(Operation power, Code a, Code b) =>
        Code.Power(a, "**", CodeText.WholeExponent(power.Arguments[1].ConstantValue) is { } whole ? Code.Number(whole) : b);

    private static bool Uses(string code, string module) =>
        Lexer.Tokenize(code).Exists(token => token.Kind == TokenKind.Name && token.Text == module);

    // Python goes on to the next line only within brackets.
    private string Assignment(Variable variable) =>
        Translate(variable.Value!).Text is var value && variable.Identifier.Length + value.Length > 100
            ? $"{variable.Identifier} = ({value})"
            : $"{variable.Identifier} = {value}";
}
