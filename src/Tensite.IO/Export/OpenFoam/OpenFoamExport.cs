using System.Globalization;
using Tensite.Expressions;
using Tensite.IO.Export.Components;
using Tensite.IO.Export.Tensors;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Export.OpenFoam;

/// <summary>
/// Statements in OpenFOAM's field algebra. Functions are qualified with <c>Foam::</c>, since a field named <c>T</c> would
/// hide the transpose. OpenFOAM always has three dimensions, so a plane result lives in the x-y block of its tensors.
/// </summary>
internal sealed class OpenFoamExport(SavedResult saved, Equation equation)
    : TensorExport(new Routine(saved, equation, new(Reserved), differentiates: true))
{
    private const string Reserved = CExport.Keywords
        + "Foam fvc vector symmTensor dimensionSet dimless dimensionedScalar dimensionedVector dimensionedTensor "
        + "dimensionedSymmTensor volScalarField volVectorField volTensorField volSymmTensorField identity normal "
        + "e_x e_y e_z tensiteMesh tensiteCoeffs tensiteSum tensiteInput";

    private static readonly FunctionNames Functions = new("OpenFOAM", spellings => spellings.OpenFoam);

    private readonly SortedSet<int> _axes = [];

    private bool _usesIdentity, _usesNormal, _lacksHistory;

    protected override Code IdentityTensor
    {
        get
        {
            _usesIdentity = true;
            return new Code("identity");
        }
    }

    private int Size => Routine.Saved.Dimension;

    public string Write()
    {
        FoamAlgebra.RequireExpressible(Routine);
        List<string> statements = [.. Routine.Constants.Concat(Routine.Definitions).Append(Routine.Target).Select(Statement)];
        var code = new CodeText("//");
        Preamble.Write(
            code, Routine, "The fields that the code does not declare must exist, with these types and units.", TypeOf);
        code.Comment(
            "OpenFOAM's gradient of a vector is dU_j/dx_i, the transpose of grad(U) above, and its divergence of a tensor "
            + "sums over the first index. The code transposes where it takes them. A gradient that was read from the data is "
            + "used as it was stored.");
        if (Size < 3)
        {
            string place = Size == 2 ? "in the x-y plane" : "along x";
            code.Comment($"The equation holds {place}. Other components of the fields are left out.");
        }

        if (_lacksHistory)
        {
            code.Comment(
                "Caution: fvc::ddt gives zero for a field that is made anew at each step. Keep its operand between steps.");
        }

        code.Line();
        Declare(code, statements);
        return code.ToString();
    }

    /// <summary>The body of a function of <see cref="FoamLibrary"/>, which adds each term times a coefficient to a sum.</summary>
    /// <param name="terms">The equation must be their sum.</param>
    public string WriteTerms(IReadOnlyList<string> terms)
    {
        FoamAlgebra.RequireExpressible(Routine);
        Scope scope = Routine.Saved.ToScope();
        List<string> shared = [.. Routine.Constants.Concat(Routine.Definitions).Select(Statement)];
        string[] statements = [.. terms.Select(term => Statement(Routine.Target with { Value = scope.Parse(term) }))];
        var code = new CodeText("//") { Depth = 1 };
        foreach (Variable input in Routine.Arguments)
        {
            string type = input.IsUniform
                ? throw new InputException(
                    $"'{input.Name}' differs between the cases, so an OpenFOAM library has no value for it.")
                : TypeOf(input);
            string stored = Identifiers.Ascii(Routine.Saved.Find(input.Name)?.From ?? input.Name);
            code.Line($"const {type} {input.Identifier}(\"tensite_{stored}\", tensiteInput<{type}>(tensiteMesh, \"{stored}\"));");
        }

        Declare(code, shared);
        string value = Routine.Target.Rank == 2 ? $"Foam::symm({Routine.Target.Identifier})" : Routine.Target.Identifier;
        foreach ((int index, string statement) in statements.Index())
        {
            code.Block($"\n    if (tensiteCoeffs[{index}] != 0)\n    {{");
            code.Depth++;
            code.Line(statement);
            code.Line($"tensiteSum += tensiteCoeffs[{index}]*{value};");
            code.Depth--;
            code.Line("}");
        }

        return code.ToString();
    }

    // The statements, after the constants that their translation turned out to need.
    private void Declare(CodeText code, List<string> statements)
    {
        if (_usesIdentity)
        {
            string diagonal = $"1, 0, 0, {(Size > 1 ? 1 : 0)}, 0, {(Size > 2 ? 1 : 0)}";
            code.Line($"const dimensionedSymmTensor identity(\"identity\", dimless, symmTensor({diagonal}));");
        }

        if (_usesNormal)
        {
            code.Line("const dimensionedVector normal(\"normal\", dimless, vector(0, 0, 1));");
        }

        foreach (int axis in _axes)
        {
            code.Line(AxisField(axis));
        }

        statements.ForEach(code.Line);
    }

    protected override Code Literal(Number number) => number.Dimension.IsNone
        ? base.Literal(number)
        : new Code($"dimensionedScalar(\"c\", {DimensionSet(number.Dimension)}, {CodeText.Literal(number.Value)})");

    protected override Code Axis(UnitVector axis)
    {
        _axes.Add(axis.Axis);
        return new Code(axis.Name);
    }

    protected override Code Listed(Operation list) => Translate(FoamAlgebra.Restated(list)!);

    protected override Code Leaf(Variable variable) =>
        variable.Value is null ? Projected(base.Leaf(variable), variable.Symbol) : base.Leaf(variable);

    protected override Code Apply(Operation operation, Code a, Code b)
    {
        Expression left = operation.Arguments[0], right = operation.Arguments[^1];
        Code Transposed(Code code) => IsSymmetric(left) ? code
            : left is Symbol || Routine.IsUniform(left) ? Foam("T", code)
            : TransposedCopy(code);
        if (FoamAlgebra.Restated(operation) is { } restated)
        {
            return Translate(restated);
        }

        return operation.Operator switch
        {
            Operator.Power when right.ConstantValue == 2 => Foam("sqr", a),
            Operator.Power => Foam("pow", a, b),
            Operator.Dot when operation.Rank == 2 && IsSymmetric(operation) => Foam("symm", Loose(a, "&", b)),
            Operator.Dot => Loose(a, "&", b),
            Operator.DoubleDot => Loose(a, "&&", b),
            Operator.Outer => IsSymmetric(operation) ? Foam("sqr", a) : Code.Product(a, "*", b),
            Operator.Cross => Normal(operation, Loose(a, "^", b)),
            Operator.Transpose => Transposed(a),
            Operator.Sym => Foam("symm", a),
            Operator.Skew => IsSymmetric(left) ? Code.Product(new("0.0"), "*", a) : Foam("skew", a),
            Operator.Determinant or Operator.Inverse or Operator.Deviator when Size < 3 =>
                Translate(FoamAlgebra.InPlane(operation.Operator, left)),
            Operator.Trace or Operator.Determinant or Operator.Inverse or Operator.Deviator => Foam(operation.Operator.Name(), a),
            Operator.Norm => Foam("mag", a),
            Operator.Min or Operator.Max =>
                Foam(operation.Operator.Name(), Comparable(left, a, right), Comparable(right, b, left)),
            Operator.Grad => operation.Rank == 2 ? TransposedCopy(Code.Call("fvc::grad", a)) : Code.Call("fvc::grad", a),
            Operator.Div => Code.Call("fvc::div", left.Rank == 2 ? Transposed(a) : a),
            Operator.Curl => Normal(operation, Code.Call("fvc::curl", a)),
            Operator.Laplacian => Code.Call("fvc::laplacian", a),
            Operator.Ddt => RateOfChange(left, a),
            Operator.Advect when right.Rank < 2 => Loose(a, "&", Code.Call("fvc::grad", b)),

            // There is no gradient of a tensor, so this is div(u A) - div(u) A.
            Operator.Advect => Code.Sum(
                Code.Call("fvc::div", Code.Call("fvc::flux", a), b),
                "-",
                Code.Product(Code.Call("fvc::div", Code.Call("fvc::flux", a)), "*", b)),
            var function => Functions.Call(function, a, b),
        };
    }

    private static Code Foam(string function, params Code[] arguments) => Code.Call("Foam::" + function, arguments);

    // OpenFOAM transposes a temporary in place, and some builds of v2412 then overwrite half of it before they read it.
    private static Code TransposedCopy(Code field) => Foam("T", Code.Call("volTensorField", new Code("\"copy\""), field));

    // In C++ these operators bind less tightly than a sum.
    private static Code Loose(Code a, string sign, Code b) =>
        new($"({a.Within(Precedence.Atom)} {sign} {b.Within(Precedence.Atom)})");

    public static string DimensionSet(Dimension dimension)
    {
        Rational[] powers =
        [
            dimension.Mass, dimension.Length, dimension.Time, dimension.Temperature, dimension.Amount, dimension.Current,
            dimension.Luminosity,
        ];
        return dimension.IsNone ? "dimless"
            : $"dimensionSet({string.Join(", ", powers.Select(power => power.Value.ToString(CultureInfo.InvariantCulture)))})";
    }

    private static bool IsPlainNumber(Expression value) =>
        value.Rank == 0 && value.Nodes().All(node => node is Operation { Rank: 0 } or Number { Dimension.IsNone: true });

    // OpenFOAM compares a plain number with a field, but not with a dimensioned constant.
    private Code Comparable(Expression operand, Code code, Expression other) =>
        IsPlainNumber(operand) && !IsPlainNumber(other) && Routine.IsUniform(other)
            ? new Code($"dimensionedScalar(\"c\", dimless, {code.Text})")
            : code;

    // A stored field may have components outside the plane, which the fit never saw.
    private Code Projected(Code whole, Expression field)
    {
        if (Size == 3 || field.Rank == 0)
        {
            return whole;
        }

        Code rows = Loose(IdentityTensor, "&", whole), block = field.Rank == 1 ? rows : Loose(rows, "&", IdentityTensor);
        return field.Rank == 2 && IsSymmetric(field) ? Foam("symm", block) : block;
    }

    // Only a field of the solver's own has earlier values. That of a temporary would be taken for constant.
    private Code RateOfChange(Expression operand, Code code)
    {
        bool isStored = operand is Symbol && Routine[operand].Value is null;
        _lacksHistory |= !isStored;
        return isStored ? Projected(Code.Call("fvc::ddt", base.Leaf(Routine[operand])), operand) : Code.Call("fvc::ddt", code);
    }

    private string AxisField(int axis)
    {
        Variable field = Routine.Arguments.Find(argument => !argument.IsUniform)
            ?? throw new InputException("This equation holds no field, so there is no mesh to export it on.");
        string name = UnitVector.NameOf(axis);
        string direction = string.Join(", ", Enumerable.Range(0, 3).Select(i => i == axis ? 1 : 0));
        return $"const volVectorField {name}(\"{name}\", volVectorField::New(\"{name}\", {field.Identifier}.mesh(), "
            + $"dimensionedVector(\"{name}\", dimless, vector({direction}))));";
    }

    private Code Normal(Operation operation, Code vector)
    {
        _usesNormal |= operation.Rank == 0;
        return operation.Rank == 0 ? Loose(vector, "&", new Code("normal")) : vector;
    }

    private string Statement(Variable variable)
    {
        Expression value = variable.Unit is null
            ? variable.Value!
            : new Dimensioning(symbol => Routine[symbol].Symbol).Attach(variable.Value!, variable.Symbol.Dimension);
        string name = $"\"{variable.Identifier}\"";
        string arguments = value is Number number
            ? $"{name}, {DimensionSet(number.Dimension)}, {CodeText.Literal(number.Value)}"
            : $"{name}, {(IsPlainNumber(value) ? "dimless, " : "")}{Translate(value).Text}";
        return $"const {TypeOf(variable)} {variable.Identifier}({arguments});";
    }

    private string TypeOf(Variable variable)
    {
        string type = variable.Rank switch
        {
            0 => "Scalar",
            1 => "Vector",
            _ => IsSymmetric(variable.Value ?? variable.Symbol) ? "SymmTensor" : "Tensor",
        };
        return (variable.Value is null ? variable.IsUniform : Routine.IsUniform(variable.Value))
            ? $"dimensioned{type}"
            : $"vol{type}Field";
    }

    /// <summary>Whether OpenFOAM gives the value the type <c>symmTensor</c>.</summary>
    private bool IsSymmetric(Expression expression) => expression switch
    {
        Symbol symbol => Routine[symbol].Value is { } value ? IsSymmetric(value) : symbol.Symmetry == Symmetry.Symmetric,
        Operation operation when FoamAlgebra.Restated(operation) is { } restated => IsSymmetric(restated),
        Operation { Operator: Operator.Sym } => true,
        Operation { Operator: Operator.Outer } outer => outer.Arguments[0].Text == outer.Arguments[1].Text,

        // A uniform tensor is a multiple of I, and OpenFOAM cannot add dimensioned tensors of two types.
        Operation { Operator: Operator.Dot } => Routine.IsUniform(expression),
        Operation { Operator: Operator.Grad } => false,
        _ => expression.Arguments.All(argument => argument.Rank < 2 || IsSymmetric(argument)),
    };
}
