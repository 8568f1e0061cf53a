using Tensite.Expressions;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Export.Solids;

/// <summary>
/// An energy as a solver takes it: in the unit of stress that the problem declared, and with a term for the volume.
/// </summary>
internal sealed class Solid
{
    private readonly SavedResult _saved;
    private readonly Equation _equation;
    private readonly Unit? _unit;

    /// <exception cref="InputException">The equation has no energy, or the bulk modulus is missing, wrong or not
    /// wanted.</exception>
    public Solid(SavedResult saved, Equation equation, string? bulkModulus)
    {
        (_saved, _equation) = (saved, equation);
        Energy = equation.Energy ?? throw new InputException(
            "This export needs an energy, and the equation has none. Search one with potential = \"F\" under [search].");
        _unit = saved.Find(saved.Result.Target)?.Unit is { } text ? Unit.Parse(text) : null;
        Bulk = (Energy.IsIncompressible, bulkModulus) switch
        {
            (true, null) => throw new InputException(
                "The material is incompressible in the data, and a solver needs its bulk modulus. Give one with --bulk-modulus, "
                + "such as \"2 GPa\" for a rubber. A thousand times the shear modulus is nearly incompressible."),
            (true, { } given) => InOwnUnit(Quantity.Parse(given)),
            (false, null) => null,
            _ => throw new InputException("The energy has its own terms for the volume, so --bulk-modulus does not apply."),
        };
        Argument = saved.Find(Energy.Argument)!.ToSymbol();
    }

    public Energy Energy { get; }

    /// <summary>In the unit of stress, where the user had to give it.</summary>
    public double? Bulk { get; }

    public Symbol Argument { get; }

    /// <summary>The energy in the inputs, with the scalar constants put in.</summary>
    public Expression Potential
    {
        get
        {
            Expression energy = _saved.ToScope().Parse(_equation.Potential!).Replace(
                node => node is Symbol { Rank: 0 } symbol && _saved.Find(symbol.Name)!.Values is [double value]
                    ? (Expression)value
                    : null);
            energy = Scale == 1 ? energy : energy / Scale;
            Expression determinant = Bulk is null ? 1 : Argument.Apply(Operator.Determinant);
            Expression volume = Energy.IsOfDeformationGradient ? determinant : determinant.Apply(Operator.Sqrt);
            return Bulk is { } bulk ? energy + bulk / 2 * (volume - 1).Pow(2) : energy;
        }
    }

    /// <summary>What the caller must give beside the argument, such as the directions of fibres.</summary>
    public List<Symbol> Others =>
        [.. Potential.Nodes().OfType<Symbol>().Where(symbol => symbol.Name != Argument.Name).DistinctBy(symbol => symbol.Name)
            .OrderBy(symbol => _saved.Inputs.ToList().IndexOf(symbol.Name))];

    private double Scale => _unit?.Scale ?? 1;

    public double ValueOf(ModelParameter parameter) => parameter.Value / Math.Pow(Scale, parameter.StressPower);

    public void WritePreamble(CodeText code)
    {
        code.Comment($"Found by Tensite{(Energy.Model is null ? "" : $": the {Energy.Model} model")}.");
        code.Comment($"  W = {NumberRounding.Round(Energy.Expression, 5)}{(_unit is null ? "" : " in SI")}");
        foreach (Shorthand shorthand in Energy.Definitions)
        {
            code.Comment($"  {shorthand.Name} = {shorthand.Expression}");
        }

        code.Comment(_unit is null or { Dimension.IsNone: true } ? "The stresses are those of the data."
            : $"Below, stresses are in {_unit.Text}.");
        if (Bulk is { } bulk)
        {
            code.Comment($"The bulk modulus {ExpressionPrinter.Format(bulk)} was given, and does not come from the data.");
        }

        foreach (string doubt in Preamble.Doubts(_saved.Result, _equation))
        {
            code.Comment(doubt);
        }

        bool isRecommended = _saved.Result.Equation?.Expression == _equation.Expression;
        foreach (string warning in isRecommended ? _saved.Result.Warnings : [])
        {
            code.Comment($"Caution: {warning}");
        }
    }

    private double InOwnUnit(Quantity bulk)
    {
        if (bulk.Unit is { } unit && unit.Dimension != _unit?.Dimension)
        {
            throw new InputException($"--bulk-modulus is in {unit.Text}, but the stress is in {_unit?.Text ?? "no unit"}.");
        }

        return bulk.Value > 0
            ? bulk.Unit is null ? bulk.Value : bulk.ValueInSI / Scale
            : throw new InputException("--bulk-modulus must be positive.");
    }
}
